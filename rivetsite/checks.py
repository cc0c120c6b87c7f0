"""What the machine or the settings lack, each with the line that mends it."""

from ctypes.util import find_library
from typing import Any

from django.conf import settings
from django.core.checks import CheckMessage, Error, Info, register
from django.core.checks import Warning as Caution

from reports import shortcuts
from reports.coverage import font_list, unprintable

SERVING = "serving"
LIBRARIES = ("pango-1.0", "pangoft2-1.0", "harfbuzz-subset")
FONTS = ("Liberation Serif", "Times New Roman")
INSTALL = """Run the line for your system:
  Debian, Ubuntu:  sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fontconfig fonts-liberation2
  Fedora:          sudo dnf install pango harfbuzz fontconfig liberation-serif-fonts
  macOS:           brew install pango font-liberation"""  # noqa: E501
FALLBACKS = {"Arabic": "ع", "Chinese": "王", "signs such as ticks and angles": "✓∠⊥", "emoji": "👍"}
INSTALL_FALLBACKS = """Students are told which characters will not print. To print them, run this and restart the site:
  Debian, Ubuntu:  sudo apt-get install fonts-dejavu-core fonts-wqy-microhei fonts-symbola
  Fedora:          sudo dnf install dejavu-sans-fonts wqy-microhei-fonts gdouros-symbola-fonts
  macOS:           brew install font-dejavu"""


def has_font() -> bool:
    """With the Kazakh қ, which the first version of Liberation lacks."""
    return any(font_list(f"{name}:charset=49b") for name in FONTS)


# Deployment checks: most commands print nothing on paper, and should not wait for these.
@register(SERVING, deploy=True)
def printing(**_options: Any) -> list[CheckMessage]:
    missing = [f"the library {name}" for name in LIBRARIES if not find_library(name)]
    if not has_font():
        missing.append(f"the font {FONTS[0]}, version 2 or later")
    if missing:
        return [Error(f"PDF reports need {', '.join(missing)}.", INSTALL, id="rivetsite.E001")]
    cautions: list[CheckMessage] = []
    if lacking := [name for name, sample in FALLBACKS.items() if unprintable(sample)]:
        cautions.append(Info(f"No font prints {', '.join(lacking)}.", INSTALL_FALLBACKS, id="rivetsite.I001"))
    if reason := shortcuts.why_off():
        hint = f"Run pip install weasyprint=={shortcuts.CHECKED_VERSION}"
        cautions.append(Caution(reason, hint, id="rivetsite.W001"))
    return cautions


@register(SERVING, deploy=True)
def mail(**_options: Any) -> list[CheckMessage]:
    needed = {"RIVETSITE_URL": settings.SITE_URL, "RIVETSITE_MAIL_FROM": "@" in settings.DEFAULT_FROM_EMAIL}
    hint = "Set RIVETSITE_URL to the site's address, for links, and RIVETSITE_MAIL_FROM to the sender's e-mail."
    missing = [name for name, given in needed.items() if settings.MAIL and not given]
    return [Error(f"Mail is set up without {' and '.join(missing)}.", hint, id="rivetsite.E002")] if missing else []
