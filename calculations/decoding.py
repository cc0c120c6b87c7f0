"""Turns the bytes of a text file into text, however it was saved."""

import codecs

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode_text(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, else Windows-1251. Raises UnicodeDecodeError."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    # Unmarked UTF-16 gives itself away by the zero half of each Latin letter, digit and line end.
    if encoding is None and 50 * data.rstrip(b"\0").count(0) > len(data):
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding or data.startswith(codecs.BOM_UTF8):
            raise
        text = data.decode("cp1251")
    # DOS ends a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\0\x1a")
