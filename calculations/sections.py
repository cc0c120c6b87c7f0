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
