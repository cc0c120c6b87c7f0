"""Compiles the Russian topic catalogues into the one file that Django reads, with no need for gettext."""

import os
from pathlib import Path

import polib

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("calculations", "reports", "rivetsite")
COMPILED = ROOT / "rivetsite/locale/ru/LC_MESSAGES/django.mo"
HEADER = {
    "Content-Type": "text/plain; charset=UTF-8",
    "Plural-Forms": "nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : "
    "n%10>=2 && n%10<=4 && (n%100<12 || n%100>14) ? 1 : 2);",
}


def catalogue_paths() -> list[Path]:
    patterns = ("locale/ru/*.po", "*/locale/ru/*.po")
    return sorted(path for package in PACKAGES for pattern in patterns for path in (ROOT / package).glob(pattern))


def read_catalogue(path: Path) -> list[polib.POEntry]:
    return polib.pofile(str(path), encoding="utf-8").translated_entries()


def compile_stale() -> None:
    paths = catalogue_paths()
    if COMPILED.exists() and all(path.stat().st_mtime < COMPILED.stat().st_mtime for path in paths):
        return
    merged = polib.POFile(encoding="utf-8")
    merged.metadata = HEADER
    merged.extend({(entry.msgctxt, entry.msgid): entry for path in paths for entry in read_catalogue(path)}.values())
    # Several workers may start at once: none may read a half-written file.
    COMPILED.parent.mkdir(parents=True, exist_ok=True)
    partial = COMPILED.with_name(f"{os.getpid()}.mo")
    merged.save_as_mofile(str(partial))
    partial.replace(COMPILED)
