"""The inputs that a handout declares."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

from django.utils.translation import gettext as _

from calculations.formatting import decimals_of
from calculations.free_precision import as_printed
from calculations.handouts.text.lines import fold
from calculations.inputs import ChoiceInput, NumberInput
from calculations.typed_numbers import MAX_LENGTH, InputError, clean, read_number

_FRACTION = re.compile(r"(?:(\d{1,6})[ -])?(\d{1,4}) ?[/⁄] ?([1-9]\d{0,3})( ?[^\W\d].*)?")


@dataclass(frozen=True, kw_only=True, eq=False)
class AnyNumber(NumberInput):
    """With no range, any finite number. With `sizes`, only those."""

    low: float = -math.inf
    high: float = math.inf

    @property
    def hint(self) -> str:
        if self.sizes:
            return _("One of: %(values)s") % {"values": self.unit.after("; ".join(map(self.as_typed, self.sizes)))}
        return super().hint if math.isfinite(self.high) else ""

    def _range(self) -> dict[str, str]:
        return {"low": self.as_typed(self.low), "high": self.show(self.high)}

    def as_typed(self, value: float) -> str:
        return as_printed(value, decimals_of(value, 12))

    def read(self, typed: object) -> float:
        if fraction := _FRACTION.fullmatch(clean(typed)):
            typed = f"{int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3])!r}{fraction[4] or ''}"
        if math.isfinite(self.high) and not self.sizes:
            return super().read(typed)
        value = read_number(typed, self.unit)
        if self.sizes:
            same = [size for size in self.sizes if math.isclose(size, value, rel_tol=1e-9)]
            if not same:
                raise InputError(_("This value is not on the list.") + f" {self.hint}.")
            return same[0]
        return self._checked(value) if abs(value) < 1e15 else value


def _loose(option: object) -> str:
    return fold(clean(option)).replace(",", ".").replace("×", "x").replace("*", "x")


@dataclass(frozen=True, kw_only=True, eq=False)
class AnyChoice(ChoiceInput):
    recognise: Callable[[object], tuple[str, str] | None] | None = None
    """For rolled sections: the name that was typed, and the option that stands for it."""

    def read(self, typed: object) -> str:
        if self.recognise and (found := self.recognise(typed)) and found[1] in self.choices:
            return found[0]
        for evened in (clean, _loose):
            text = evened(typed)
            if same := [option for option in self.choices if evened(option) == text]:
                return same[0]
        names = {"text": clean(typed)[:MAX_LENGTH], "choices": "; ".join(self.choices)}
        raise InputError(_("There is no choice “%(text)s”. Choose one of: %(choices)s.") % names)

    def show(self, value: str) -> str:
        return value
