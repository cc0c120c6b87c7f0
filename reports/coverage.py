"""Which characters this machine's fonts can print."""

import re
import subprocess
import unicodedata
from functools import cache, lru_cache

from reports.glyphs import is_respelled

MOST_NAMED = 12

# The main font has these, so plain Russian or English asks fontconfig nothing.
_UNUSUAL = re.compile(r"[^\s -~\xa1-\xffА-яЁёΑ-ΡΣ-Ωα-ω–—‘’“”„…№−]")
_SELECTOR = re.compile("[\ufe00-\ufe0f\U000e0100-\U000e01ef]")
# Skin tones and the halves of flags: a black-and-white font draws each alone, as a patch or a boxed letter.
_EMOJI_PART = re.compile("[\U0001f3fb-\U0001f3ff\U0001f1e6-\U0001f1ff]")


def font_list(pattern: str, element: str = "file") -> str:
    """What fontconfig says of the fonts that match; blank if it cannot be asked."""
    try:
        command = ["fc-list", "--format", f"%{{{element}}}\n", pattern]
        return subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=20).stdout
    except (OSError, subprocess.TimeoutExpired):
        return ""


@cache
def _covered() -> bytearray:
    """By code point. Empty if that is not known."""
    spans = set(font_list(":scalable=true", "charset").split())
    covered = bytearray(0x110000 if spans else 0)
    for span in spans:
        first, _dash, last = span.partition("-")
        start, stop = int(first, 16), int(last or first, 16) + 1
        covered[start:stop] = b"\1" * (stop - start)
    return covered


@lru_cache(maxsize=4096)
def _prints(character: str) -> bool:
    kind = unicodedata.category(character)
    if is_respelled(character) or kind == "Cf" or _SELECTOR.match(character):
        return True
    if _EMOJI_PART.match(character):
        return False
    # A font that has a private character has some other sign there than the one that was meant.
    return kind not in ("Cc", "Co", "Cs") and (not _covered() or bool(_covered()[ord(character)]))


def unprintable(text: str) -> list[str]:
    """The characters that would print as boxes or not at all, each once, in the order of the text."""
    unusual = _UNUSUAL.findall(unicodedata.normalize("NFC", text)) if _UNUSUAL.search(text) else []
    return [character for character in dict.fromkeys(unusual) if not _prints(character)]


def with_boxes(text: str) -> str:
    """A box of the main font stands for each character that no font has: PDF/A forbids a font's "missing" glyph."""
    missing = unprintable(text)
    return text.translate(dict.fromkeys(map(ord, missing), "□")) if missing else text


def named_unprintable(text: str) -> str:
    """For a message. The code is for a character that the reader's screen cannot show either."""
    found = unprintable(text)
    names = [f"{each if each.isprintable() else ''} (U+{ord(each):04X})".strip() for each in found[:MOST_NAMED]]
    return ", ".join(names + ["…"] * (len(found) > MOST_NAMED))
