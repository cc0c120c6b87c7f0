import os
import shutil
from pathlib import Path

_NAMES = ("chromium", "chromium-browser", "google-chrome")
_MAC_APPS = ("Chromium", "Google Chrome")


def find_chromium() -> str | None:
    apps = (Path(f"/Applications/{name}.app/Contents/MacOS/{name}") for name in _MAC_APPS)
    found = (
        os.environ.get("RIVETSITE_CHROMIUM"),
        *map(shutil.which, _NAMES),
        *(str(app) for app in apps if app.exists()),
    )
    return next(filter(None, found), None)
