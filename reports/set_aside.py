"""Takes drawings and photos out of a page, for WeasyPrint to fetch.

Its HTML parser is written in Python, and each element of an inline drawing would be matched against the stylesheets.
"""

import re
from hashlib import sha256
from xml.etree import ElementTree

# What people type is escaped, so it cannot open a tag.
_DRAWING = re.compile(r"(<svg [^>]*>).*?</svg>", re.DOTALL)
_PHOTO = re.compile(r'(?<=<img src=")data:[^"]*')
_LONE_SPAN = re.compile(r"(<text [^>]*>)<tspan>([^<]*)</tspan></text>")
_SIZE = re.compile(r' (width|height)="([\d.]+mm)"')


def without_photos(html: str, pictures: dict[str, str]) -> str:
    """`pictures` gains the data URL that each new address stands for."""
    return _PHOTO.sub(lambda photo: _address(photo[0], pictures), html)


def without_drawings(html: str, pictures: dict[str, str]) -> str:
    """`pictures` gains the SVG text that each new address stands for."""

    def embedded(drawing: re.Match[str]) -> str:
        sizes = _SIZE.findall(drawing[1])
        if len(sizes) != 2 or not _stands_alone(drawing[0]):
            return drawing[0]
        style = ";".join(map(":".join, sizes))
        plainer = _LONE_SPAN.sub(r"\1\2</text>", drawing[0])
        return f'<embed src="{_address(plainer, pictures)}" style="{style}">'

    # A page's own styles may select its svg elements.
    return html if "<style" in html else _DRAWING.sub(embedded, html)


def _address(content: str, pictures: dict[str, str]) -> str:
    name = f"picture:{sha256(content.encode()).hexdigest()}"
    pictures[name] = content
    return name


def _stands_alone(drawing: str) -> bool:
    """HTML forgives what XML does not, such as a control character in a label."""
    try:
        root = ElementTree.fromstring(drawing)
    except ElementTree.ParseError:
        return False
    return root.tag == "{http://www.w3.org/2000/svg}svg" and not {"class", "style"} & root.attrib.keys()
