"""What people add to a worksheet, as HTML: the teacher's pictures, and the student's photos and written sections."""

import base64
import io
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from html import escape
from pathlib import Path

from django.utils.translation import gettext as _
from PIL import Image

import calculations
from calculations.blocks import Picture, Writing
from calculations.markup import SECTION, literal, plain_sentence
from reports.pictures import PictureError, printable
from reports.typesetting import lines_of, sentence_html

READY_PICTURES = Path(calculations.__file__).parent / "handouts" / "ready" / "pictures"
FIGURE_ROOM, PHOTO_ROOM = (165, 170), (150, 110)
"""The largest width and height, in millimetres."""
_PIXELS_PER_MM = 96 / 25.4


@dataclass(frozen=True)
class Attachments:
    pictures: Mapping[str, str | bytes] = field(default_factory=dict)
    """By the picture's key: its address for a page, or its bytes for a PDF."""
    writings: Mapping[str, str] = field(default_factory=dict)
    photo_room: tuple[int, int] = PHOTO_ROOM

    def picture_html(self, picture: Picture) -> str:
        """Blank if there is nothing to show."""
        description = escape(plain_sentence(picture.caption))
        source = self.pictures.get(picture.key)
        if not source:
            return "" if picture.is_photo else _ready_pictures().get(picture.key, "")
        if isinstance(source, str):
            return f'<img src="{escape(source)}" alt="{description}">'
        try:
            return _embedded(bytes(source), description, self.photo_room if picture.is_photo else FIGURE_ROOM)
        except PictureError:
            return ""

    def picture_or_place(self, picture: Picture) -> str:
        if html := self.picture_html(picture):
            return html
        if picture.is_photo:
            return marked_place(_("Place for the photo"))
        return marked_place(_("Place for the picture “%(name)s”") % {"name": literal(picture.key)})

    def writing_html(self, writing: Writing) -> str:
        if lines := lines_of(self.writings.get(writing.key, "").replace(SECTION, "")):
            return "".join(f"<p>{escape(line, quote=False)}</p>" for line in lines)
        return marked_place(_("Place for the student's text"), writing.prompt)


def marked_place(title: str, detail: str = "") -> str:
    detail = f'<span class="detail">{sentence_html(detail)}</span>' if detail else ""
    return f'<div class="marked-place">{sentence_html(title)}{detail}</div>'


@cache
def _ready_pictures() -> dict[str, str]:
    """The schemes of the ready handouts, by file name."""
    texts = {path.name: path.read_text(encoding="utf-8") for path in READY_PICTURES.glob("*.svg")}
    return {name: text[text.index("<svg") :].strip() for name, text in texts.items()}


def _embedded(data: bytes, description: str, room: tuple[int, int]) -> str:
    data = printable(data)
    with Image.open(io.BytesIO(data)) as picture:
        kind, (width, height) = picture.get_format_mimetype(), picture.size
    # Never larger than on a screen, where its pixels would show.
    scale = min(1, room[0] * _PIXELS_PER_MM / width, room[1] * _PIXELS_PER_MM / height)
    address = f"data:{kind};base64,{base64.b64encode(data).decode()}"
    return f'<img src="{address}" alt="{description}" width="{max(1, int(width * scale))}">'
