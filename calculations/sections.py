"""Rolled sections, with their names read as people write them."""

import csv
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from calculations.typed_numbers import clean

_CHANNEL_NAME = re.compile(
    r"(?:швеллер|channel|\[)? ?(?:no\.?|n|#)? ?(?P<number>\d+(?:[.,]5)?)(?:[.,]0)? ?(?P<wide>[аa])?[ -]?"
    r"(?:[уyu]|(?P<parallel>[пp]))?(?: (?:гост|gost) ?8240(?:-97)?)?"
)
_ANGLE_NAME = re.compile(
    r"(?:уголок|angle|[l∟∠└])? ?(?P<b>\d+) ?[×xх*] ?(?:(?P=b) ?[×xх*] ?)?(?P<t>\d+(?:[.,]\d)?)(?: ?(?:мм|mm))?"
    r"(?: (?:гост|gost) ?8509(?:-93)?)?"
)


def read_table(name: str) -> list[dict[str, str]]:
    with (Path(__file__).parent / "data" / name).open(encoding="utf-8", newline="") as table:
        return list(csv.DictReader(table))


@dataclass(frozen=True)
class Channel:
    """GOST 8240-97: height h, flange width b, web s and flange t in mm; area in cm²."""

    number: str
    h: float
    b: float
    s: float
    t: float
    area: float
    series: str = "У"

    @property
    def name(self) -> str:
        return self.number.replace(".", ",") + self.series


@cache
def channels(series: str = "У") -> tuple[Channel, ...]:
    """From the lightest to the heaviest. Series У and П share these figures."""
    return tuple(
        Channel(
            number=row["number"],
            series=series,
            area=float(row["area_cm2"]),
            **{size: float(row[f"{size}_mm"]) for size in "hbst"},
        )
        for row in read_table("channels.csv")
    )


def find_channel(typed: object) -> Channel | None:
    match = _CHANNEL_NAME.fullmatch(clean(typed).casefold())
    if not match:
        return None
    number = match["number"].replace(",", ".") + ("а" if match["wide"] else "")
    return next((channel for channel in channels("П" if match["parallel"] else "У") if channel.number == number), None)


@dataclass(frozen=True)
class Angle:
    """GOST 8509-93, equal legs: width b, thickness t and heel-to-centroid distance z0 in mm; area in cm²."""

    b: float
    t: float
    z0: float
    area: float

    @property
    def name(self) -> str:
        return f"{self.b:g}×{self.t:g}"


@cache
def angles() -> tuple[Angle, ...]:
    return tuple(
        Angle(float(row["b_mm"]), float(row["t_mm"]), round(10 * float(row["z0_cm"]), 6), float(row["area_cm2"]))
        for row in read_table("angles.csv")
    )


def find_angle(typed: object) -> Angle | None:
    match = _ANGLE_NAME.fullmatch(clean(typed).casefold())
    size = (float(match["b"]), float(match["t"].replace(",", "."))) if match else None
    return next((angle for angle in angles() if (angle.b, angle.t) == size), None)
