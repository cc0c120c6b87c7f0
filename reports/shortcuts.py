"""Applies `reports.patches` while our own renderer runs, and only to the WeasyPrint that they were checked against."""

import logging
import sys
from contextlib import AbstractContextManager, nullcontext
from importlib import metadata

logger = logging.getLogger(__name__)

CHECKED_VERSION = "70.0"
REMEMBERED = 1500
"""Of lines, and of shaped runs: about three different reports' worth."""


def why_off() -> str:
    """Blank if the short cuts are on."""
    # Importing WeasyPrint to ask would add 40 MB to each web process.
    loaded = sys.modules.get("weasyprint")
    version = loaded.__version__ if loaded else metadata.version("weasyprint")
    if version == CHECKED_VERSION:
        return ""
    return f"PDF reports are slower: their short cuts need WeasyPrint {CHECKED_VERSION}, and this is {version}."


class Shortcuts:
    """Belongs to one font configuration."""

    def __init__(self) -> None:
        self._patches = None
        if reason := why_off():
            logger.warning(reason)
        else:
            from reports.patches import Patches

            self._patches = Patches()

    def applied(self) -> AbstractContextManager[None]:
        return self._patches.applied() if self._patches else nullcontext()
