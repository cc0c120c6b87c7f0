"""Puts the compiled Russian catalogue in the wheel, since an installed package may not write to its own folder."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileCatalogues(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        catalogues = runpy.run_path(str(Path(self.root, "rivetsite/catalogues.py")))
        catalogues["compile_stale"]()
        build_data["artifacts"].append(catalogues["COMPILED"].relative_to(catalogues["ROOT"]).as_posix())
