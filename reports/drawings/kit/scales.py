"""The standard scales of GOST 2.302-68, and views that use them."""

from dataclasses import dataclass

from calculations.formatting import format_number

_ENLARGED = (100, 50, 40, 20, 10, 5, 4, 2.5, 2, 1)
_REDUCED = (2, 2.5, 4, 5, 10, 15, 20, 25, 40, 50, 75, 100, 200, 400, 500, 800, 1000)
_SCALES = (*_ENLARGED, *(1 / reduction for reduction in _REDUCED))


def fit(width: float, height: float, room_width: float, room_height: float) -> float:
    """The largest standard scale at which an object fits its room on the paper."""
    most = min(room_width / max(width, 1e-9), room_height / max(height, 1e-9))
    return next((scale for scale in _SCALES if scale <= most), most)


def scale_name(scale: float) -> str:
    return f"{format_number(scale)}:1" if scale >= 1 else f"1:{format_number(round(1 / scale, 1))}"


@dataclass(frozen=True)
class View:
    """Turns millimetres of the object, with y running up, into a point on the paper."""

    origin: complex
    scale: float

    def __call__(self, x: float, y: float = 0) -> complex:
        return self.origin + complex(x, -y) * self.scale

    def of(self, point: complex) -> complex:
        return self(point.real, point.imag)
