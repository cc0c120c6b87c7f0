"""Handouts that come with the site, each in Russian and English, and the schemes that they share."""

from dataclasses import dataclass
from pathlib import Path

_FOLDER = Path(__file__).parent
_TEACHING_ORDER = (
    "tension-test",
    "double-shear",
    "truss-gusset",
    "angles-gusset",
    "unequal-rows",
    "rivet-failure",
    "torsion",
    "coil-spring",
    "beam-deflection",
)


@dataclass(frozen=True)
class ReadyHandout:
    name: str

    def text(self, language: str) -> str:
        """In Russian for `ru`, and in English for any other language."""
        suffix = "ru" if language.partition("-")[0] == "ru" else "en"
        return (_FOLDER / f"{self.name}.{suffix}.md").read_text(encoding="utf-8")


def ready_handouts() -> tuple[ReadyHandout, ...]:
    """In the order of a course: tension, shear and joints, torsion, bending."""
    return tuple(map(ReadyHandout, _TEACHING_ORDER))
