from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from django import forms
from django.core import signing
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import fold
from rivetsite.courses.models import Group
from rivetsite.courses.rosters.columns import Column, Layout, find_layout
from rivetsite.courses.rosters.order import Order
from rivetsite.courses.rosters.people import read_roster, roster_sheet
from rivetsite.courses.rosters.source import Part, Source, source_of_bytes, source_of_text
from rivetsite.courses.sheets.code_pages import CODE_PAGES
from rivetsite.courses.sheets.reading import Row, Sheet, SheetError, read_bytes, read_file, read_text

SALT = "rivetsite.roster"
LONGEST_CELL = 300
LONGEST_SEALED = 2_000_000


def prefix_of(index: int) -> str:
    """Of the preview's fields for one sheet."""
    return f"sheet{index}-" if index else ""


@dataclass(frozen=True)
class Table:
    """A roster between its preview and its import. It travels in the page, so nothing is stored meanwhile."""

    rows: list[Row]
    layout: Layout
    """Both are of the first sheet."""
    read_from: Source | None = None
    data: bytes = b""
    """The file itself, if its code page may yet be changed."""
    order: Order | None = None

    @classmethod
    def of(cls, source: Source, data: bytes = b"", order: Order | None = None) -> Self:
        return cls(source.parts[0].rows, source.parts[0].layout, source, data, order)

    @cached_property
    def source(self) -> Source:
        if self.read_from is None:
            return Source([Part("", self.rows, self.layout)])
        first, *others = self.read_from.parts
        return replace(self.read_from, parts=[Part(first.name, self.rows, self.layout), *others])

    @cached_property
    def sealed(self) -> str:
        content: dict[str, Any] = {"unread": self.source.unread, "code_page": self.source.code_page}
        if self.data:
            content["data"] = self.data.decode("latin-1")
        else:
            content["sheets"] = [
                (part.name, [(number, [cell[:LONGEST_CELL] for cell in cells]) for number, cells in part.rows])
                for part in self.source.parts
            ]
        return signing.dumps(content, salt=SALT, compress=True)

    @property
    def settings(self) -> str:
        """All that decides how the rows are read."""
        layouts = (f"{part.layout.first_row}:{','.join(part.layout.columns)}" for part in self.source.parts)
        return ";".join((*layouts, self.source.code_page, self.order or ""))

    @classmethod
    def posted(cls, data: Mapping[str, str]) -> Self | None:
        try:
            content = signing.loads(data.get("table", ""), salt=SALT)
        except signing.BadSignature:
            return None
        if isinstance(content, list):  # A page from an earlier release.
            content = {"sheets": [("", content)], "unread": []}
        order = Order(data["order"]) if data.get("order") in Order.values else None
        if file := content.get("data", "").encode("latin-1"):
            code_page = data["code_page"] if data.get("code_page") in CODE_PAGES else content["code_page"]
            try:
                source = source_of_bytes(file, code_page)
            except SheetError:
                source = source_of_bytes(file, content["code_page"])
            if code_page != content["code_page"]:
                # The columns were chosen among letters that were wrong.
                return cls.of(source, file, order)
        else:
            parts = [Part(name, rows, find_layout(rows)) for name, rows in content["sheets"]]
            source = Source(parts, unread=content["unread"])
        parts = [_as_chosen(part, data, prefix_of(index)) for index, part in enumerate(source.parts)]
        return cls.of(replace(source, parts=parts), file, order)

    def for_group(self, group: Group) -> Self:
        """A list of one group goes to the group it was opened from, however the file spells its name."""
        try:
            lines = read_roster(self.source.parts).lines
        except SheetError:
            return self
        names = {fold(line.person.group) for line in lines if line.person} - {""}
        if len(names) > 1 or names == {fold(group.name)}:
            return self
        parts = []
        for part in self.source.parts:
            columns = tuple("" if column == Column.GROUP else column for column in part.layout.columns)
            parts.append(replace(part, layout=replace(part.layout, columns=columns)))
        return self.of(replace(self.source, parts=parts), self.data, self.order)


def _as_chosen(part: Part, data: Mapping[str, str], prefix: str) -> Part:
    chosen = (data.get(f"{prefix}column{index}", "") for index in range(len(part.rows[0][1])))
    columns = tuple(column if column in Column.values else "" for column in chosen)
    first_row = next((index for index, row in enumerate(part.rows) if str(row[0]) == data.get(f"{prefix}first_row")), 0)
    headings = part.layout.headings if first_row >= part.layout.first_row else ()
    return replace(part, layout=replace(part.layout, first_row=first_row, columns=columns, headings=headings))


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

    @cached_property
    def sheets(self) -> list[Sheet]:
        """Of a valid form, for other programs: every sheet as it stands. The site reads `table`."""
        if (file := self.cleaned_data["file"]) is None:
            return read_text(self.cleaned_data["text"])
        file.seek(0)
        return read_file(file)

    @property
    def sheet(self) -> Sheet:
        return roster_sheet(self.sheets)

    def clean(self) -> None:
        file, text = self.cleaned_data.get("file"), self.cleaned_data.get("text", "")
        if self.errors:
            return
        if file is None and not text.strip():
            raise forms.ValidationError(gettext("Paste a list or choose a file."))
        try:
            data = b"" if file is None else read_bytes(file)
            source = source_of_text(text) if file is None else source_of_bytes(data)
            self.table = Table.of(source, data if source.code_page else b"")
            if len(self.table.sealed) > LONGEST_SEALED:
                raise SheetError(gettext("The table holds too much text. Delete the columns that are not needed."))
        except SheetError as error:
            self.add_error("text" if file is None else "file", str(error))
