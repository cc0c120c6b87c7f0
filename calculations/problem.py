"""A problem declares its inputs and builds a worksheet from their values."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from calculations.inputs import Input
from calculations.remedies.changes import Change
from calculations.repeated import Mean, can_repeat, read_mean, split_readings
from calculations.text import Text
from calculations.translating import in_one_language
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


@dataclass(frozen=True)
class Trial:
    """A worksheet that is calculated as far as its values allow, but not yet written."""

    sheet: Worksheet
    refusals: dict[str, str]
    """By input."""
    write: Callable[[], None]


@dataclass
class Reading:
    values: dict[str, Any] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)
    questions: dict[str, str] = field(default_factory=dict)
    echoes: dict[str, str] = field(default_factory=dict)
    trial: Trial | None = field(default=None, compare=False, repr=False)
    """Until `Problem.solve_reading` takes it."""

    @property
    def ok(self) -> bool:
        return not self.errors


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    key: str
    title: Text
    aim: Text
    """For a report whose lab states no aim."""
    objectives: tuple[Text, ...] = ()
    """The tasks of the work, listed after its aim. Each continues a sentence."""
    position: int
    """Its place in lists of problems."""
    topic: str
    """Its main page in the handbook."""
    inputs: tuple[Input, ...]
    build: Callable[[Worksheet], None]
    example: Mapping[str, Any]
    ranges: Mapping[str, str] = field(default_factory=dict)
    """What the generator offers at first. An input that is left out keeps its value from the example."""
    rules: tuple[Rule, ...] = ()
    designs: bool = False
    """It chooses sizes until the checks hold, so no variant of it fails."""
    version: int = 1
    """Stored with each attempt. Raise it when a result can change."""
    added: Mapping[str, int] = field(default_factory=dict)
    """The version that brought each result or check that the first did not have."""
    changes: tuple[Change, ...] = ()
    """What a remedy may change, in the order that the conclusion names them."""
    source: str = ""
    """The handout's text that it was compiled from."""
    pictures: Mapping[str, str] = field(default_factory=dict)
    """The id of each picture that the teacher has attached to the handout, by its file name."""
    trial: Callable[[Worksheet], Trial] | None = None
    """Finds the refusals that only calculating shows. Its sheet has the values that are valid so far."""

    @property
    def given(self) -> tuple[Input, ...]:
        return tuple(item for item in self.inputs if not item.measured)

    @property
    def measured(self) -> tuple[Input, ...]:
        return tuple(item for item in self.inputs if item.measured)

    @cached_property
    def all_given(self) -> "Problem":
        """The same problem with nothing to measure: its dimensions come with the variant."""
        return replace(self, inputs=tuple(replace(item, measured=False) for item in self.inputs))

    def added_after(self, version: int) -> frozenset[str]:
        """The results and checks that are stated, but not asked, in an assignment handed out under that version."""
        return frozenset(key for key, since in self.added.items() if since > version)

    def input(self, key: str) -> Input:
        return next(item for item in self.inputs if item.key == key)

    def read(self, typed: Mapping[str, object]) -> Reading:
        """Reads every field it can. Bad input never raises: it ends up in `errors`."""
        reading = Reading()
        for item in self.inputs:
            try:
                _read_input(item, typed.get(item.key), reading)
            except InputError as error:
                reading.errors[item.key] = f"{error} {item.comma_question(typed.get(item.key))}".strip()
        faults, reading.trial = self._tried(reading.values)
        for key, message in faults.items():
            reading.errors.setdefault(key, f"{message} {reading.questions.pop(key, '')}".strip())
        return reading

    def faults(self, values: Mapping[str, Any]) -> dict[str, str]:
        """What the rules find in these values. A rule does not run on a value that an earlier rule has refused."""
        return self._tried(values)[0]

    def _tried(self, values: Mapping[str, Any]) -> tuple[dict[str, str], Trial | None]:
        found: dict[str, str] = {}
        for rule in self.rules:
            ready = rule.key not in found and all(key in values and key not in found for key in rule.needs)
            if ready and (message := rule.fault(*(values[key] for key in rule.needs))):
                found[rule.key] = message
        if not self.trial:
            return found, None
        trial = self.trial(Worksheet(self, {key: value for key, value in values.items() if key not in found}))
        found = trial.refusals | found
        return found, None if found else trial

    def dump(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """For JSON, in a form that `read` takes back."""
        return {item.key: _dumped(item, values[item.key]) for item in self.inputs if values.get(item.key) is not None}

    def example_text(self, item: Input) -> str:
        return item.as_typed(item.read(self.example[item.key])) if item.key in self.example else item.default_text

    def usual_range(self, item: Input) -> str:
        return self.ranges.get(item.key) or self.example_text(item)

    def solve(self, values: Mapping[str, Any]) -> Worksheet:
        """Takes the values of a reading that has no errors."""
        sheet = Worksheet(self, values)
        with in_one_language():
            self.build(sheet)
        return _with_remarks(sheet)

    def solve_reading(self, reading: Reading) -> Worksheet:
        """The same as `solve`, but it goes on from the reading's trial, so that a handout is calculated once."""
        trial, reading.trial = reading.trial, None
        if not trial or (trial.sheet.language, trial.sheet.values) != (get_language(), reading.values):
            return self.solve(reading.values)
        trial.write()
        return _with_remarks(trial.sheet)

    def try_out(self, values: Mapping[str, Any]) -> Worksheet:
        """Solves for the checks and the remarks alone."""
        sheet = Worksheet(self, values, is_trial=True)
        with in_one_language():
            self.build(sheet)
        return sheet


def _with_remarks(sheet: Worksheet) -> Worksheet:
    if remarks := sheet.remarks:
        lead = (
            _("The joint as calculated calls for some remarks.")
            if len(remarks) > 1
            else _("The joint as calculated calls for a remark.")
        )
        sheet.conclude(" ".join((lead, *remarks)))
    return sheet


def _dumped(item: Input, value: Any) -> Any:
    if isinstance(value, Mean):
        return list(value.readings) if item.measured else float(value)
    return item.dump(value)


def _read_input(item: Input, typed: object, reading: Reading) -> None:
    if item.only_when and reading.values.get(item.only_when[0]) != item.only_when[1]:
        reading.values[item.key] = None
        return
    if not clean(typed):
        if item.required:
            raise InputError(_("Fill in this value."))
        reading.values[item.key] = item.default
        return
    readings = split_readings(typed) if can_repeat(item) else [typed]
    if len(readings) > 1:
        mean = reading.values[item.key] = read_mean(item, readings)
        echo, question = mean.echo(item), mean.question(item)
    else:
        value = reading.values[item.key] = item.read(readings[0])
        echo, question = item.echo(readings[0], value), item.question(value)
    if echo:
        reading.echoes[item.key] = echo
    if question := item.comma_question(typed) or question:
        reading.questions[item.key] = question
