"""The frame of a graph, with its grid, ticks and titles, and the place of a value in it."""

from collections.abc import Sequence
from decimal import Decimal

from calculations.blocks import Axis
from reports.drawings.kit.canvas import Canvas, Stroke
from reports.graphs.ticks import Ticks, denoised, tick_choices
from reports.graphs.titles import LEADING, SIZE, axis_title, width

WIDTH, HEIGHT = 148, 80
"""The width takes in the labels; the height is the frame's."""
TICK, GAP = 1.2, 2.4
GRID, FRAME = Stroke(0.12, colour="#bbb"), Stroke(0.3)


class Plot:
    """The frame's lower left corner is the canvas's origin."""

    def __init__(self, across: Axis, upward: Sequence[Axis], points: Sequence[tuple[float, float]]) -> None:
        self.y = next(tick_choices(y for _, y in points))
        self._y_title = axis_title(upward, self.y.power, HEIGHT)
        self._y_labels_width = GAP + max(map(width, self.y.labels))
        for ticks in tick_choices(x for x, _ in points):
            self.x = ticks
            labels = ticks.labels
            left = max(self._y_labels_width + GAP + LEADING * len(self._y_title), width(labels[0]) / 2)
            self.width = max(WIDTH - left - width(labels[-1]) / 2, WIDTH / 2)
            if max(map(width, labels)) + 3 <= self.width / (len(labels) - 1):
                break
        self._x_title = axis_title([across], self.x.power, self.width)

    def place(self, point: tuple[float, float]) -> complex:
        return self._at(denoised(point[0]), denoised(point[1]))

    def _at(self, x: Decimal, y: Decimal) -> complex:
        return complex(self.width * self.x.share(x), -HEIGHT * self.y.share(y))

    def clipped(self, line: tuple[float, float]) -> list[complex]:
        """The ends of a line inside the frame; none if it passes by."""
        slope, intercept = map(Decimal, line)
        start, end = self.x.low, self.x.high
        if slope:
            enters, leaves = sorted((y - intercept) / slope for y in (self.y.low, self.y.high))
            start, end = max(start, enters), min(end, leaves)
        elif not self.y.low <= denoised(line[1]) <= self.y.high:
            return []
        return [self._at(x, slope * x + intercept) for x in (start, end)] if start < end else []

    def draw(self, canvas: Canvas) -> None:
        xs, ys = _places(self.x, self.width), [1j * y for y in _places(self.y, -HEIGHT)]
        top = -1j * HEIGHT
        lines = [(x, x + top) for x in xs] + [(y, y + self.width) for y in ys]
        canvas.segments(lines, GRID)
        values = self.x.values + self.y.values
        canvas.segments((line for line, value in zip(lines, values, strict=True) if not value), FRAME)
        with canvas.part("frame"):
            canvas.polygon(0, self.width, self.width + top, top, pen=FRAME)
        with canvas.part("x-ticks"):
            canvas.segments(((x, x + 1j * TICK) for x in xs), FRAME)
            for x, label in zip(xs, self.x.labels, strict=True):
                canvas.text(complex(x, GAP + 0.75 * SIZE), label, size=SIZE)
        with canvas.part("y-ticks"):
            canvas.segments(((y, y - TICK) for y in ys), FRAME)
            for y, label in zip(ys, self.y.labels, strict=True):
                canvas.text(y + complex(-GAP, 0.33 * SIZE), label, anchor=1, size=SIZE)
        self._draw_titles(canvas)

    def _draw_titles(self, canvas: Canvas) -> None:
        with canvas.part("y-title"):
            for row, line in enumerate(self._y_title, 1 - len(self._y_title)):
                at = complex(row * LEADING - self._y_labels_width - GAP - 0.3 * SIZE, (width(line) - HEIGHT) / 2)
                canvas.text(at, line, anchor=0, upright=True, size=SIZE)
        with canvas.part("x-title"):
            below = canvas.bounds.bottom
            for row, line in enumerate(self._x_title, 1):
                canvas.text(complex((self.width - width(line)) / 2, below + row * LEADING), line, anchor=0, size=SIZE)


def _places(ticks: Ticks, length: float) -> list[float]:
    return [length * ticks.share(value) for value in ticks.values]
