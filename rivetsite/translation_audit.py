"""Compares the strings marked for translation in the source with the Russian catalogues."""

import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polib
from babel.messages.extract import extract_python
from django.utils.translation.template import templatize

from rivetsite.catalogues import PACKAGES, ROOT, catalogue_paths, read_catalogue

# What each function's leading arguments are: c(ontext), s(ingular), p(lural).
SIGNATURES = {
    "_": "s",
    "gettext": "s",
    "gettext_lazy": "s",
    "gettext_noop": "s",
    "pgettext": "cs",
    "pgettext_lazy": "cs",
    "ngettext": "sp",
    "ngettext_lazy": "sp",
    "npgettext": "csp",
    "npgettext_lazy": "csp",
}
PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|(?<![_^])\{[a-z_]+\}")


@dataclass(frozen=True)
class Message:
    context: str | None
    text: str
    plural: str = ""

    def as_entry(self) -> str:
        forms = dict.fromkeys(range(3), "") if self.plural else {}
        entry = polib.POEntry(msgctxt=self.context, msgid=self.text, msgid_plural=self.plural, msgstr_plural=forms)
        return entry.__unicode__(wrapwidth=0)


def messages_in(path: Path) -> Iterator[Message]:
    source = path.read_text(encoding="utf-8")
    if path.suffix != ".py":
        source = "\n".join(line.strip() for line in templatize(source).splitlines())
    calls: Iterable[Any] = extract_python(io.BytesIO(source.encode()), dict.fromkeys(SIGNATURES), (), {})
    for _line, function, found, _comments in calls:
        parts = dict(zip(SIGNATURES[function], found if isinstance(found, tuple) else (found,), strict=False))
        if text := parts.get("s"):
            yield Message(parts.get("c"), text, parts.get("p") or "")


def source_messages(roots: Iterable[Path] = ()) -> list[Message]:
    roots = list(roots) or [ROOT / name for name in (*PACKAGES, "templates")]
    paths = [path for root in roots for path in ([root] if root.is_file() else sorted(root.rglob("*")))]
    found = (message for path in paths if path.suffix in {".py", ".html", ".txt"} for message in messages_in(path))
    return list(dict.fromkeys(found))


def _entries() -> Iterator[tuple[Path, Message, list[str]]]:
    for path in catalogue_paths():
        for entry in read_catalogue(path):
            forms = list(entry.msgstr_plural.values()) or [entry.msgstr]
            yield path.relative_to(ROOT), Message(entry.msgctxt, entry.msgid, entry.msgid_plural), forms


def untranslated(roots: Iterable[Path] = ()) -> list[Message]:
    translated = {message for _path, message, _forms in _entries()}
    return [message for message in source_messages(roots) if message not in translated]


def catalogue_faults() -> list[str]:
    """Entries that nothing uses, that stand twice, or whose placeholders differ from the English."""
    used = set(source_messages())
    first_seen: dict[Message, Path] = {}
    faults = []
    for path, message, forms in _entries():
        if message not in used:
            faults.append(f"{path}: unused: {message.text!r}")
        if message in first_seen:
            faults.append(f"{path}: also in {first_seen[message]}: {message.text!r}")
        first_seen.setdefault(message, path)
        expected = set(PLACEHOLDER.findall(message.plural or message.text))
        if any(set(PLACEHOLDER.findall(form)) != expected for form in forms):
            faults.append(f"{path}: placeholders differ: {message.text!r}")
    return faults
