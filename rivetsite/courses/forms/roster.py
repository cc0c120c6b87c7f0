from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

from django import forms
from django.core import signing
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import fold
from rivetsite.courses.models import Group
from rivetsite.courses.rosters.columns import Column, Layout, find_layout
from rivetsite.courses.rosters.people import roster_sheet
from rivetsite.courses.sheets.reading import Row, SheetError, read_file, read_text

SALT = "rivetsite.roster"
LONGEST_CELL = 300
LONGEST_SEALED = 2_000_000


@dataclass(frozen=True)
class Table:
    """A roster between its preview and its import. It travels in the page, so nothing is stored meanwhile."""

    rows: list[Row]
    layout: Layout

    @property
    def sealed(self) -> str:
        return signing.dumps(self.rows, salt=SALT, compress=True)

    @classmethod
    def posted(cls, data: Mapping[str, str]) -> Self | None:
        try:
            rows = [(number, cells) for number, cells in signing.loads(data.get("table", ""), salt=SALT)]
        except signing.BadSignature:
            return None
        chosen = (data.get(f"column{index}", "") for index in range(len(rows[0][1])))
        first_row = next((index for index, row in enumerate(rows) if str(row[0]) == data.get("first_row")), 0)
        return cls(rows, Layout(first_row, tuple(column if column in Column.values else "" for column in chosen)))

    def for_group(self, group: Group) -> Self:
        """A list of one group goes to the group it was opened from, however the file spells its name."""
        if Column.GROUP not in self.layout.columns:
            return self
        index = self.layout.columns.index(Column.GROUP)
        names = {fold(cells[index]) for _number, cells in self.rows[self.layout.first_row :]} - {""}
        if len(names) > 1 or names == {fold(group.name)}:
            return self
        columns = tuple("" if column == Column.GROUP else column for column in self.layout.columns)
        return replace(self, layout=replace(self.layout, columns=columns))


class SourceForm(forms.Form):
    text = forms.CharField(
        label=_("Paste the list"),
        required=False,
        strip=False,
        help_text=_("One person to a line, surname first. Rows copied from a spreadsheet work too."),
        widget=forms.Textarea(attrs={"rows": 6}),
    )
    file = forms.FileField(
        label=_("Or choose a file"),
        required=False,
        allow_empty_file=True,
        help_text=_("XLSX, XLS, ODS or CSV, up to 5 MB and 5000 rows."),
    )
    table: Table

    def clean(self) -> None:
        file, text = self.cleaned_data.get("file"), self.cleaned_data.get("text", "")
        if self.errors:
            return
        if file is None and not text.strip():
            raise forms.ValidationError(gettext("Paste a list or choose a file."))
        try:
            self.sheets = read_text(text) if file is None else read_file(file)
            self.sheet = roster_sheet(self.sheets)
            rows = [(number, [cell[:LONGEST_CELL] for cell in cells]) for number, cells in self.sheet.rows]
            self.table = Table(rows, find_layout(rows))
            if len(self.table.sealed) > LONGEST_SEALED:
                raise SheetError(gettext("The table holds too much text. Delete the columns that are not needed."))
        except SheetError as error:
            self.add_error("text" if file is None else "file", str(error))
