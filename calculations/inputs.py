"""What a problem asks for. Each kind of input reads, shows and stores its own value."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from django.utils.translation import gettext as _

from calculations.formatting import format_number
from calculations.text import Text
from calculations.typed_numbers import MAX_LENGTH, InputError, clean, question_commas, read_number, split_readings
from calculations.units import RATIO, Kind, Unit


@dataclass(frozen=True, kw_only=True, eq=False)
class Input(ABC):
    key: str
    label: Text
    symbol: Text = ""
    unit: Unit = RATIO
    measured: bool = False
    """The student measures it; otherwise the variant gives it."""
    default: Any = None
    optional: bool = False
    """It may be left blank, and is then None."""
    only_when: tuple[str, str] | None = None
    """An earlier input's key and choice. With any other choice this input is ignored, and is None."""
    note: Text = ""
    """Stands by the field in place of the usual hint."""

    free_text: ClassVar[bool] = True
    multiline: ClassVar[bool] = False

    @property
    def required(self) -> bool:
        return self.default is None and not self.optional

    @property
    def default_text(self) -> str:
        return "" if self.default is None else self.as_typed(self.default)

    @property
    def input_mode(self) -> str:
        return "text"

    @property
    def hint(self) -> str:
        return ""

    @abstractmethod
    def read(self, typed: object) -> Any:
        """The value of something that is not blank. Raises InputError."""

    def options(self) -> list[tuple[str, str]]:
        return []

    def place_of(self, value: Any) -> int:
        """Where the value stands among the options."""
        return [name for name, _label in self.options()].index(self.as_typed(value))

    def dump(self, value: Any) -> Any:
        """The value for JSON, in a form that `read` takes back."""
        return value

    def as_typed(self, value: Any) -> str:
        return str(self.dump(value))

    def show(self, value: Any) -> str:
        return self.unit.after(self.as_typed(value))

    def echo(self, typed: object, value: Any) -> str:
        """How the text was understood, where that is not plain to see."""
        return ""

    def question(self, value: Any) -> str:
        """Asks about a value that is allowed but looks like a slip."""
        return ""

    def numbers_in(self, typed: object) -> Sequence[object]:
        """The parts of what was typed that are each read as one number."""
        return ()

    def comma_question(self, typed: object) -> str:
        return question_commas(self.numbers_in(typed), self.unit)


@dataclass(frozen=True, kw_only=True, eq=False)
class NumberInput(Input):
    low: float
    high: float
    usual: tuple[float, float] | None = None
    sizes: tuple[float, ...] = ()
    """The standard ones, which the generator keeps to."""

    @property
    def whole(self) -> bool:
        return self.unit.kind is Kind.COUNT

    @property
    def input_mode(self) -> str:
        # A phone's number pad has no minus.
        return "text" if self.low < 0 else "numeric" if self.whole else "decimal"

    @property
    def hint(self) -> str:
        return str(self.note) or _("From %(low)s to %(high)s") % self._range()

    def _range(self) -> dict[str, str]:
        return {"low": format_number(self.low), "high": self.show(self.high)}

    def read(self, typed: object) -> float:
        try:
            return self._checked(read_number(typed, self.unit))
        except InputError as error:
            advice = (
                _("Enter a whole number from %(low)s to %(high)s.")
                if self.whole
                else _("Enter a value from %(low)s to %(high)s.")
            )
            raise InputError(f"{error} {advice % self._range()}") from None

    def numbers_in(self, typed: object) -> Sequence[object]:
        return split_readings(typed)

    def _checked(self, value: float) -> float:
        if value == 0 < self.low:
            raise InputError(_("The value cannot be zero."))
        if value < 0 <= self.low:
            raise InputError(_("The value cannot be negative."))
        if value < self.low:
            raise InputError(_("The value is too small."))
        if value > self.high:
            raise InputError(_("The value is too large."))
        if self.whole and not value.is_integer():
            raise InputError(_("A count cannot be fractional."))
        return int(value) if value.is_integer() else value

    def as_typed(self, value: float) -> str:
        return format_number(value)

    def echo(self, typed: object, value: float) -> str:
        return "" if re.fullmatch(r"-?\d+(?:[.,]\d+)?", clean(typed)) else f"= {self.show(value)}"

    def question(self, value: float) -> str:
        if self.usual is None or not value or self.usual[0] <= value <= self.usual[1]:
            return ""
        for factor in (10, 0.1, 100, 0.01, 1000, 0.001):
            meant = round(value * factor, 9)
            if self.usual[0] <= meant <= self.usual[1] and (not self.whole or meant == int(meant)):
                names = {"value": self.show(value), "meant": self.show(meant)}
                return _("%(value)s is unusual here. Did you mean %(meant)s?") % names
        return ""


@dataclass(frozen=True, kw_only=True, eq=False)
class ChoiceInput(Input):
    choices: Mapping[str, Text]

    free_text: ClassVar[bool] = False

    def options(self) -> list[tuple[str, str]]:
        return [(key, str(label)) for key, label in self.choices.items()]

    def read(self, typed: object) -> str:
        text = clean(typed)
        for key, label in self.options():
            if text.casefold() in {key, clean(label).casefold()}:
                return key
        names = {"text": text[:MAX_LENGTH], "choices": ", ".join(self.choices)}
        raise InputError(_("There is no choice “%(text)s”. Choose one of: %(choices)s.") % names)

    def show(self, value: str) -> str:
        return str(self.choices[value])
