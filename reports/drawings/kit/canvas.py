"""A sheet of paper that grows round what is drawn on it.

Only plain paths and presentation attributes are written: they render fastest, and the site forbids inline styles.
"""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum, auto
from html import escape

from calculations.expressions import Quantity
from calculations.units import MILLIMETRE
from calculations.worksheet import Worksheet
from reports.drawings.kit.lettering import SIZE, Box, lettered
from reports.drawings.kit.scales import scale_name

MAX_WIDTH, MAX_HEIGHT = 165, 200
MARGIN = 1
FONTS = "Times New Roman, Liberation Serif, serif"


class Labels(Enum):
    VALUES = auto()
    SYMBOLS = auto()
    POINTERS = auto()
    """Dimension lines with no text, which a page shows one at a time."""
    NONE = auto()
    """No dimensions at all: the drawing is there to be measured."""

    @property
    def are_written(self) -> bool:
        return self in (Labels.VALUES, Labels.SYMBOLS)


class Pen(Enum):
    THICK = 'stroke-width=".45"'
    THIN = 'stroke-width=".18"'
    HEAVY = 'stroke-width=".7"'
    CHAIN = 'stroke-width=".18" stroke-dasharray="6 1 .8 1"'
    HIDDEN = 'stroke-width=".25" stroke-dasharray="2 1"'


@dataclass(frozen=True)
class Stroke:
    """A pen beyond those of drafting."""

    width: float
    dashes: str = ""
    colour: str = ""

    @property
    def value(self) -> str:
        dashes = f' stroke-dasharray="{self.dashes}"' if self.dashes else ""
        colour = f' stroke="{self.colour}"' if self.colour else ""
        return f'stroke-width="{self.width}"{dashes}{colour}'


AnyPen = Pen | Stroke
WHITE, INK, GREY = "#fff", "currentColor", "#bbb"


@dataclass(frozen=True)
class Drawing:
    svg: str
    width: float
    height: float
    scale: str
    """Blank for a drawing that is not to scale."""
    label_boxes: tuple[Box, ...]
    ratio: float
    """Paper to object, as it is really drawn."""


def xy(point: complex) -> str:
    return f"{point.real:.2f} {point.imag:.2f}"


def filled(commands: str, points: Iterable[complex]) -> str:
    """Each point takes two `%.2f`. One formatting for a whole path is much quicker than `xy` for each point."""
    return commands % tuple([part for point in points for part in (point.real, point.imag)])


def _through(points: Sequence[complex]) -> str:
    return filled("M" + "L".join(["%.2f %.2f"] * len(points)), points)


class Canvas:
    def __init__(self, sheet: Worksheet | None = None, labels: Labels = Labels.VALUES) -> None:
        self._sheet = sheet
        self.labels = labels
        self.scale: float | None = None
        self._elements: list[str] = []
        self._reach: list[complex] = []
        self._boxes: list[Box] = []

    @property
    def sheet(self) -> Worksheet:
        if self._sheet is None:
            raise ValueError("A canvas needs a worksheet to print its quantities.")
        return self._sheet

    @property
    def bounds(self) -> Box:
        xs, ys = [point.real for point in self._reach], [point.imag for point in self._reach]
        box = Box(min(xs), min(ys), max(xs), max(ys))
        self._reach = [complex(box.left, box.top), complex(box.right, box.bottom)]
        return box

    def name(self, quantity: Quantity) -> str:
        """Such as `$d$ = 20`; sizes in millimetres go without their unit, as on any drawing."""
        if not self.labels.are_written:
            return ""
        if not quantity.symbol:
            return self.sheet.precision.number(quantity)
        if self.labels is not Labels.VALUES:
            return f"${quantity.symbol}$"
        if quantity.unit is MILLIMETRE:
            return f"${quantity.symbol}$ = {self.sheet.precision.number(quantity)}"
        return self.sheet.state(quantity)

    @contextmanager
    def naming(self, quantity: Quantity) -> Iterator[None]:
        """Groups what shows an input, so that a page can light it up."""
        self._elements.append(f'<g data-input="{quantity.key or ""}" stroke="{INK}">')
        yield
        self._elements.append("</g>")

    @contextmanager
    def part(self, name: str) -> Iterator[None]:
        self._elements.append(f'<g data-part="{escape(name)}">')
        yield
        self._elements.append("</g>")

    def path(self, commands: str, reach: Iterable[complex], pen: AnyPen | None = Pen.THICK, fill: str = "") -> None:
        stroke = pen.value if pen else 'stroke="none"'
        paint = f' fill="{fill}"' if fill else ""
        self._elements.append(f'<path d="{commands}" {stroke}{paint}/>')
        self._reach.extend(reach)

    def line(self, *points: complex, pen: AnyPen = Pen.THICK) -> None:
        self.path(_through(points), points, pen)

    def segments(self, pairs: Iterable[tuple[complex, complex]], pen: AnyPen = Pen.THIN) -> None:
        if pairs := list(pairs):
            points = [point for pair in pairs for point in pair]
            self.path(filled("M%.2f %.2fL%.2f %.2f" * len(pairs), points), points, pen)

    def polygon(self, *points: complex, pen: AnyPen | None = Pen.THICK, fill: str = "") -> None:
        self.path(_through(points) + "Z", points, pen, fill)

    def circles(
        self, centres: Iterable[complex], radius: float, pen: AnyPen | None = Pen.THICK, fill: str = ""
    ) -> None:
        centres = list(centres)
        half = f"a{radius:.2f} {radius:.2f} 0 1 0 "
        turn = f"{half}{2 * round(radius, 2):.2f} 0{half}{-2 * round(radius, 2):.2f} 0Z"
        corner = complex(radius, radius)
        reach = [point for centre in centres for point in (centre - corner, centre + corner)]
        commands = filled(f"M%.2f %.2f{turn}" * len(centres), [centre - radius for centre in centres])
        self.path(commands, reach, pen, fill)

    def box_of(self, at: complex, sentence: str, anchor: float, upright: bool = False, size: float = SIZE) -> Box:
        _spans, width, rise, drop = lettered(sentence, size)
        if upright:
            return Box(at.real - rise, at.imag - (1 - anchor) * width, at.real + drop, at.imag + anchor * width)
        return Box(at.real - anchor * width, at.imag - rise, at.real + (1 - anchor) * width, at.imag + drop)

    def is_free(self, box: Box) -> bool:
        padded = Box(box.left - 0.6, box.top - 0.3, box.right + 0.6, box.bottom + 0.3)
        return not any(map(padded.touches, self._boxes))

    def text(self, at: complex, sentence: str, anchor: float = 0.5, upright: bool = False, size: float = SIZE) -> None:
        """`anchor` is the share of the text that comes before `at`. An upright text reads from the bottom up."""
        box = self.box_of(at, sentence, anchor, upright, size)
        self._boxes.append(box)
        self._reach += [complex(box.left, box.top), complex(box.right, box.bottom)]
        start = complex(at.real, box.bottom) if upright else complex(box.left, at.imag)
        turned = f' transform="rotate(-90 {xy(start)})"' if upright else ""
        self._elements.append(
            f'<text x="{start.real:.2f}" y="{start.imag:.2f}" font-size="{size}" fill="{INK}" stroke="none"{turned}>'
            f"{lettered(sentence, size).spans}</text>"
        )

    def label_near(self, point: complex, sentence: str, distance: float, way: complex, size: float = SIZE) -> bool:
        """Writes beside a point, towards `way` or as near that as is clear. Returns whether there was room."""
        half = complex(lettered(sentence, size).width / 2, 0.42 * size)
        for eighths in (0, 1, -1, 2, -2, 3, -3, 4):
            turned = way * cmath.rect(1, eighths * math.pi / 4)
            at = point + turned * distance + complex(turned.real * half.real, turned.imag * half.imag + 0.3 * size)
            if self.is_free(self.box_of(at, sentence, 0.5, size=size)):
                self.text(at, sentence, size=size)
                return True
        return False

    def finish(self, description: str) -> Drawing:
        box = self.bounds
        width, height = box.right - box.left + 2 * MARGIN, box.bottom - box.top + 2 * MARGIN
        # Only freak values overflow the page. Such a drawing is shrunk, and then claims no scale.
        shrink = min(1, MAX_WIDTH / width, MAX_HEIGHT / height)
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{escape(description)}" '
            f'width="{width * shrink:.2f}mm" height="{height * shrink:.2f}mm" '
            f'viewBox="{box.left - MARGIN:.2f} {box.top - MARGIN:.2f} {width:.2f} {height:.2f}" '
            f'fill="none" stroke="{INK}" stroke-linejoin="round" font-family="{FONTS}">'
            f"{''.join(self._elements)}</svg>"
        )
        scale = scale_name(self.scale) if self.scale and shrink == 1 else ""
        return Drawing(svg, width * shrink, height * shrink, scale, tuple(self._boxes), (self.scale or 1) * shrink)
