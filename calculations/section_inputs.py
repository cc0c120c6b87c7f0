"""Inputs that name a rolled section."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from calculations.inputs import Input
from calculations.sections import Angle, Channel, angles, channels, find_angle, find_channel
from calculations.typed_numbers import MAX_LENGTH, InputError, clean


@dataclass(frozen=True, kw_only=True, eq=False)
class SectionInput(Input):
    def dump(self, value: Angle | Channel) -> str:
        return value.name

    def echo(self, typed: object, value: Angle | Channel) -> str:
        return "" if clean(typed) == value.name else f"= {value.name}"

    def _names(self, typed: object) -> dict[str, str]:
        return {"text": clean(typed)[:MAX_LENGTH], "numbers": "; ".join(name for name, _label in self.options())}


@dataclass(frozen=True, kw_only=True, eq=False)
class ChannelInput(SectionInput):
    @property
    def hint(self) -> str:
        return _("A number such as 18У, 16аУ or 20П")

    def options(self) -> list[tuple[str, str]]:
        return [(channel.name, channel.name) for channel in channels()]

    def read(self, typed: object) -> Channel:
        if channel := find_channel(typed):
            return channel
        message = _("There is no channel “%(text)s” in GOST 8240-97. The numbers are: %(numbers)s.")
        raise InputError(message % self._names(typed))

    def place_of(self, value: Channel) -> int:
        return channels(value.series).index(value)


@dataclass(frozen=True, kw_only=True, eq=False)
class AngleInput(SectionInput):
    @property
    def hint(self) -> str:
        return _("Leg and thickness, such as 100×10")

    def options(self) -> list[tuple[str, str]]:
        return [(angle.name, angle.name) for angle in angles()]

    def read(self, typed: object) -> Angle:
        if angle := find_angle(typed):
            return angle
        raise InputError(_("The table has no angle “%(text)s”. The sizes are: %(numbers)s.") % self._names(typed))
