"""What the machine or the settings lack, each with the line that mends it."""

import shutil
import subprocess
from ctypes.util import find_library
from typing import Any

from django.conf import settings
from django.core.checks import CheckMessage, Error, register

SERVING = "serving"
LIBRARIES = ("pango-1.0", "pangoft2-1.0", "harfbuzz-subset")
FONTS = ("Liberation Serif", "Times New Roman")
INSTALL = """Run the line for your system:
  Debian, Ubuntu:  sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fontconfig fonts-liberation2
  Fedora:          sudo dnf install pango harfbuzz fontconfig liberation-serif-fonts
  macOS:           brew install pango font-liberation"""  # noqa: E501


def has_font() -> bool:
    lister = shutil.which("fc-list")
    return lister is not None and any(subprocess.run([lister, name], capture_output=True).stdout for name in FONTS)


# Deployment checks: most commands print nothing on paper, and should not wait for these.
@register(SERVING, deploy=True)
def printing(**_options: Any) -> list[CheckMessage]:
    missing = [f"the library {name}" for name in LIBRARIES if not find_library(name)]
    if not has_font():
        missing.append(f"the font {FONTS[0]}")
    return [Error(f"PDF reports need {', '.join(missing)}.", INSTALL, id="rivetsite.E001")] if missing else []


@register(SERVING, deploy=True)
def mail(**_options: Any) -> list[CheckMessage]:
    needed = {"RIVETSITE_URL": settings.SITE_URL, "RIVETSITE_MAIL_FROM": "@" in settings.DEFAULT_FROM_EMAIL}
    hint = "Set RIVETSITE_URL to the site's address, for links, and RIVETSITE_MAIL_FROM to the sender's e-mail."
    missing = [name for name, given in needed.items() if settings.MAIL and not given]
    return [Error(f"Mail is set up without {' and '.join(missing)}.", hint, id="rivetsite.E002")] if missing else []
