"""A problem declares its inputs and builds a worksheet from their values."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from calculations.inputs import Input
from calculations.text import Text
from calculations.typed_numbers import InputError, clean
from calculations.worksheet import Worksheet


@dataclass(frozen=True)
class Rule:
    """Refuses values that cannot go together, on the field at fault.

    `fault` names the inputs it needs as its parameters, and returns a message or None. It runs as soon as those
    inputs are valid, whatever the rest of the form holds.
    """

    key: str
    fault: Callable[..., str | None]

    @cached_property
    def needs(self) -> tuple[str, ...]:
        return tuple(inspect.signature(self.fault).parameters)


@dataclass
class Reading:
    values: dict[str, Any] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)
    questions: dict[str, str] = field(default_factory=dict)
    echoes: dict[str, str] = field(default_factory=dict)

    @property
    def ok(self) -> bool:
        return not self.errors


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    key: str
    title: Text
    aim: Text
    """For a report whose lab states no aim."""
    position: int
    """Its place in lists of problems."""
    inputs: tuple[Input, ...]
    build: Callable[[Worksheet], None]
    example: Mapping[str, Any]
    rules: tuple[Rule, ...] = ()
    version: int = 1
    """Stored with each attempt. Raise it when a result can change."""

    @property
    def given(self) -> tuple[Input, ...]:
        return tuple(item for item in self.inputs if not item.measured)

    @property
    def measured(self) -> tuple[Input, ...]:
        return tuple(item for item in self.inputs if item.measured)

    def read(self, typed: Mapping[str, object]) -> Reading:
        """Reads every field it can. Bad input never raises: it ends up in `errors`."""
        reading = Reading()
        for item in self.inputs:
            try:
                _read_input(item, typed.get(item.key), reading)
            except InputError as error:
                reading.errors[item.key] = str(error)
        for rule in self.rules:
            if rule.key in reading.errors or any(key not in reading.values for key in rule.needs):
                continue
            if message := rule.fault(*(reading.values[key] for key in rule.needs)):
                reading.errors[rule.key] = f"{message} {reading.questions.pop(rule.key, '')}".strip()
        return reading

    def solve(self, values: Mapping[str, Any]) -> Worksheet:
        """Takes the values of a reading that has no errors."""
        sheet = Worksheet(self, values)
        self.build(sheet)
        return sheet


def _read_input(item: Input, typed: object, reading: Reading) -> None:
    if not clean(typed):
        if item.required:
            raise InputError(_("Fill in this value."))
        reading.values[item.key] = item.default
        return
    value = reading.values[item.key] = item.read(typed)
    if echo := item.echo(typed, value):
        reading.echoes[item.key] = echo
    if question := item.question(value):
        reading.questions[item.key] = question
