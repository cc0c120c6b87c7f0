"""Form fields made from a problem's declared inputs, for the teacher's variant and the student's measurements."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from calculations.inputs import Input
from calculations.marking.marks import Mark
from calculations.problem import Reading

# Room for a list of 200 coordinates; far past any single number.
MAX_TYPED_LENGTH = 5000


def task_prefix(index: int) -> str:
    return f"task{index}"


def plain_text(typed: object) -> str:
    """A form sends line ends as CRLF and a script may not; PostgreSQL cannot store NUL."""
    return str(typed).replace("\r\n", "\n").replace("\0", "")


def typed_from(data: Mapping[str, object], inputs: Iterable[Input], prefix: str) -> dict[str, str]:
    """What was typed for each input, as typed."""
    return {
        declared.key: plain_text(data.get(f"{prefix}-{declared.key}", ""))[:MAX_TYPED_LENGTH] for declared in inputs
    }


@dataclass(frozen=True)
class BoundInput:
    """An input with what was typed in it and what the problem made of that."""

    input: Input
    name: str
    value: str
    error: str = ""
    question: str = ""
    echo: str = ""
    note: str = ""
    """Stands in place of the input's own hint."""
    mark: Mark | None = None
    repeats: bool = False
    """It offers repeated readings."""

    @property
    def id(self) -> str:
        return f"id_{self.name}"

    @property
    def feedback_id(self) -> str:
        return f"{self.id}-feedback"

    @property
    def depends_on(self) -> str:
        """The name of the field whose choice decides whether this one is needed."""
        return self.name.removesuffix(self.input.key) + self.input.only_when[0] if self.input.only_when else ""

    @property
    def options(self) -> list[tuple[str, str]]:
        """A select also lists a value it does not know, so that showing the form never changes it."""
        options = [(str(value), str(label)) for value, label in self.input.options()]
        if self.value and not self.input.free_text and self.value not in dict(options):
            options.append((self.value, self.value))
        return options


def bound_inputs(
    inputs: Iterable[Input], typed: Mapping[str, str], reading: Reading, prefix: str, *, show_missing: bool
) -> list[BoundInput]:
    """Without `show_missing`, a field that is still blank is not yet an error."""
    fields = []
    for declared in inputs:
        value = str(typed.get(declared.key, ""))
        fields.append(
            BoundInput(
                input=declared,
                name=f"{prefix}-{declared.key}",
                value=value,
                error=reading.errors.get(declared.key, "") if show_missing or value.strip() else "",
                question=reading.questions.get(declared.key, ""),
                echo=reading.echoes.get(declared.key, ""),
            )
        )
    return fields


def whole(posted: object) -> int:
    """A hidden field's count or id; anything else is 0."""
    text = str(posted)
    return int(text) if text.isdecimal() and len(text) < 10 else 0
