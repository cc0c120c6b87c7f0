"""Many variants edited at once. All rows are saved or none."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self

from django.conf import settings
from django.db import transaction
from django.utils.translation import gettext as _

from calculations.column_inputs import ColumnInput
from calculations.inputs import Input
from rivetsite.accounts.models import User
from rivetsite.courses import variants
from rivetsite.courses.assigning import variants_to_give
from rivetsite.courses.input_fields import BoundInput, bound_inputs, typed_from, whole
from rivetsite.courses.models import Lab, Variant
from rivetsite.courses.models.problems import input_name
from rivetsite.courses.tasks import TeachersTask, VariantTask, Verdict, read_tasks, verdict_of

MAX_ROWS = 400
PAGE_ROWS, SPARE_ROWS = 100, 20
"""A page of saved variants is short enough to open quickly, and leaves room for new ones."""
ROW_FIELDS, PAGE_FIELDS = 4, 100
"""Besides the inputs: those of each row, and an allowance for the rest of the form."""


def most_rows(lab: Lab) -> int:
    """As many as one request can bring back."""
    fields = ROW_FIELDS + sum(len(task.problem.inputs) for task in read_tasks(lab, []))
    return min(MAX_ROWS, (int(settings.DATA_UPLOAD_MAX_NUMBER_FIELDS or 0) - PAGE_FIELDS) // fields)


def page_size(lab: Lab) -> int:
    return max(1, min(PAGE_ROWS, most_rows(lab) - SPARE_ROWS))


def _digest(number: object, tasks: Sequence[VariantTask]) -> str:
    texts = [task.typed.get(item.key, "") for task in tasks for item in task.problem.inputs]
    return hashlib.sha256(repr([str(number), *texts]).encode()).hexdigest()[:12]


@dataclass
class GridRow:
    index: int
    number: str
    tasks: list[TeachersTask]
    variant: Variant | None = None
    revision: int = 0
    error: str = ""
    holders: list[User] = field(default_factory=list)

    @property
    def typed(self) -> variants.TypedTasks:
        return [task.typed for task in self.tasks]

    @property
    def saved_digest(self) -> str:
        """Comes back with the form, to tell the rows that were left alone."""
        return _digest(self.variant.number, read_tasks(self.variant.lab, self.variant.tasks)) if self.variant else ""

    @property
    def is_blank(self) -> bool:
        return self.variant is None and not any(text.strip() for task in self.typed for text in task.values())

    @property
    def is_changed(self) -> bool:
        if self.variant is None:
            return not self.is_blank
        return self.number != str(self.variant.number) or any(variants.changed_inputs(self.variant, self.typed))

    @property
    def questions(self) -> list[str]:
        """About the values that were typed anew, such as one whose comma can be read in two ways."""
        changes = variants.changed_inputs(self.variant, self.typed) if self.variant else None
        new = None if changes is None else {(task.index, key) for key, _saved, task in changes}
        return [
            f"{input_name(task.problem.input(key))}. {text}"
            for task in self.tasks
            for key, text in task.reading.questions.items()
            if new is None or (task.index, key) in new
        ]

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.tasks)

    @property
    def fields(self) -> list[BoundInput]:
        return [
            bound
            for task in self.tasks
            for bound in bound_inputs(
                task.problem.inputs,
                task.typed,
                task.reading,
                f"r{self.index}-{task.prefix}",
                show_missing=not self.is_blank,
            )
        ]


@dataclass
class Grid:
    user: User
    lab: Lab
    rows: list[GridRow]

    @classmethod
    def saved(cls, user: User, lab: Lab, page: Iterable[Variant] | None = None) -> Self:
        grid = cls(user, lab, [])
        for variant in variants.own_variants(user, lab)[: page_size(lab)] if page is None else page:
            grid._append(str(variant.number), variant.tasks, variant, variant.revision)
        return grid

    @classmethod
    def posted(cls, user: User, lab: Lab, data: Mapping[str, str]) -> Self:
        """A row whose variant has gone meanwhile becomes a new one."""
        known = {str(variant.pk): variant for variant in variants.own_variants(user, lab)}
        grid, blank = cls(user, lab, []), read_tasks(lab, [])
        while (prefix := f"r{len(grid.rows)}") + "-number" in data and len(grid.rows) < MAX_ROWS:
            typed = [typed_from(data, task.problem.inputs, f"{prefix}-{task.prefix}") for task in blank]
            variant = known.get(data.get(f"{prefix}-id", ""))
            number, revision = data[f"{prefix}-number"].strip()[:20], whole(data.get(f"{prefix}-revision"))
            if variant and data.get(f"{prefix}-saved") == _digest(number, read_tasks(lab, typed)):
                # Untouched here, so whatever was saved meanwhile stands.
                number, typed, revision = str(variant.number), variant.tasks, variant.revision
            grid._append(number, typed, variant, revision)
        return grid

    def _append(
        self, number: str, typed: variants.TypedTasks, variant: Variant | None = None, revision: int = 0
    ) -> None:
        self.rows.append(GridRow(len(self.rows), number, read_tasks(self.lab, typed), variant, revision))

    @property
    def left_out(self) -> list[Input]:
        """A handout's columns of readings seldom have true values, and get no cells until one has."""
        filled = {(task.index, key) for row in self.rows for task in row.tasks for key in task.typed if task.typed[key]}
        columns = [(task, item) for task in read_tasks(self.lab, []) for item in task.problem.measured]
        needed = {item for task, item in columns if (task.index, item.key) in filled}
        return [item for _task, item in columns if isinstance(item, ColumnInput) and item not in needed]

    def _free_number(self) -> int:
        typed = (int(row.number) + 1 for row in self.rows if row.number.isdecimal())
        return max([variants.next_number(self.user, self.lab), *typed])

    def add_blank_rows(self, count: int) -> None:
        first = self._free_number()
        for number in range(first, first + min(count, most_rows(self.lab) - len(self.rows))):
            self._append(str(number), [])

    def _stand_ins(self) -> list[tuple[int, Input, str]]:
        """For each input that a variant cannot do without: the value in the lab's first variant, or in the example."""
        first = variants_to_give(self.user, self.lab).first()
        return [
            (task.index, item, text)
            for task in read_tasks(self.lab, first.tasks if first else [])
            for item in (task.problem.given if task.problem.source else task.problem.inputs)
            if (item.required or task.typed.get(item.key))
            and (text := task.typed.get(item.key) or ("" if task.problem.source else task.problem.example_text(item)))
        ]

    def merge(self, imported: Sequence[tuple[str, variants.TypedTasks]]) -> list[tuple[Input, str]]:
        """Imported values replace those of the row with the same number, column by column; the rest are added.

        Returns what the added rows were given in the columns that the table lacks.
        """
        lacking = [
            (index, item, text)
            for index, item, text in self._stand_ins()
            if imported and item.key not in imported[0][1][index]
        ]
        count = sum(not row.is_blank for row in self.rows)
        self.rows = [row for row in self.rows if not row.is_blank]
        for index, row in enumerate(self.rows):
            row.index = index
        untouched = {row.number: row for row in self.rows}
        for number, typed in imported:
            if number in untouched:
                row = untouched.pop(number)
                row.tasks = read_tasks(self.lab, [old | new for old, new in zip(row.typed, typed, strict=True)])
            else:
                typed = [dict(task) for task in typed]
                for index, item, text in lacking:
                    typed[index][item.key] = text
                self._append(number or str(self._free_number()), typed)
        return [(item, text) for _index, item, text in lacking] if len(self.rows) > count else []

    def bring_in(self, imported: Sequence[tuple[str, variants.TypedTasks]]) -> tuple[list[tuple[Input, str]], int]:
        """Merges a table of any length. Returns what `merge` does, and how many new or changed rows did not fit.

        Variants of other pages join the grid. Where room is short, unchanged rows make way, theirs first.
        """
        shown = {row.variant.pk for row in self.rows if row.variant}
        numbers = {number for number, _typed in imported} - {row.number for row in self.rows if not row.is_blank}
        for variant in variants.own_variants(self.user, self.lab):
            if variant.pk not in shown and str(variant.number) in numbers:
                self._append(str(variant.number), variant.tasks, variant, variant.revision)
        filled, most = self.merge(imported), most_rows(self.lab)
        if len(self.rows) <= most:
            return filled, 0
        changed = [row.index for row in self.rows if row.is_changed]
        others = [row.index for row in self.rows if row.variant and row.variant.pk in shown]
        kept = set(list(dict.fromkeys(changed + others))[:most])
        self.rows = [row for row in self.rows if row.index in kept]
        for index, row in enumerate(self.rows):
            row.index = index
        return filled, max(0, len(changed) - most)

    def save(self) -> int | None:
        """How many variants changed, or None if a row has an error and nothing was saved."""
        filled = [row for row in self.rows if not row.is_blank]
        uses = Counter(row.number.lstrip("0") for row in filled)
        for row in filled:
            if not (row.number.isdecimal() and 1 <= int(row.number) <= variants.MAX_NUMBER):
                row.error = _("The number must be from 1 to %(most)s.") % {"most": variants.MAX_NUMBER}
            elif uses[row.number.lstrip("0")] > 1:
                row.error = _("Two rows have this number.")
        changed = [row for row in filled if row.is_changed]
        if any(row.error for row in filled) or not all(row.verdict.solved for row in changed):
            return None
        with transaction.atomic():
            for row in changed:
                self._save_row(row)
            failed = any(row.error for row in changed)
            transaction.set_rollback(failed)
        return None if failed else len(changed)

    def _save_row(self, row: GridRow) -> None:
        try:
            if row.variant is None:
                variants.create_variant(self.user, self.lab, int(row.number), row.typed)
            else:
                # A copy, since the row must stay as it was if another row undoes the save.
                variant = Variant.objects.get(pk=row.variant.pk)
                variants.update_variant(self.user, variant, int(row.number), row.typed, row.revision)
        except variants.NumberTaken:
            row.error = _("Another variant has this number.")
        except variants.FixedBySpecimen:
            row.error = _("This variant takes its sizes from %(specimen)s. Correct the specimen instead.") % {
                "specimen": variant.piece
            }
        except variants.StaleVariant:
            saved = "; ".join(
                f"{label}: {old}" for label, old, _new in variants.differences(variant, int(row.number), row.typed)
            )
            row.error = _("Changed while this page was open (%(values)s). Save again to replace that.") % {
                "values": saved
            }
            row.revision = variant.revision
