"""Turns the blocks of one worksheet into HTML, numbering formulas, tables and figures within its section."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import pairwise

from django.utils.translation import gettext as _

from calculations.blocks import (
    Block,
    Cell,
    Check,
    Decision,
    Display,
    Figure,
    Graph,
    Heading,
    Listing,
    Paragraph,
    Picture,
    Prose,
    Remark,
    Series,
    Span,
    Step,
    Table,
    Writing,
)
from calculations.conditions import OPPOSITES
from calculations.expressions import Quantity
from calculations.formatting import NBSP
from calculations.markup import SECTION
from calculations.repeated import Mean
from calculations.tolerance import related
from calculations.worksheet import Worksheet
from reports.attachments import Attachments, marked_place
from reports.drawings import Drawing, draw, first_figure
from reports.formulas import equation_html, formula_html
from reports.graphs import draw_graph
from reports.prose import continues_sentence, ended, paragraph, prose_html, punctuated, where_html
from reports.tables import PrintedCell, PrintedTable, evenly_aligned
from reports.typesetting import lower_first, sentence_html

__all__ = ["BlockWriter", "TopicLink", "figure_html", "in_section", "paragraph"]

TopicLink = Callable[[str], str]
"""The HTML of a link to the handbook's page on a topic."""


class BlockWriter:
    def __init__(
        self,
        sheet: Worksheet,
        section: int,
        *,
        leads: bool = True,
        link: TopicLink | None = None,
        attachments: Attachments | None = None,
        on_paper: bool = False,
    ) -> None:
        self.link = link
        self.sheet = sheet
        self.section = section
        self.leads = leads
        self.attachments = attachments or Attachments()
        self.on_paper = on_paper
        self._followers = {id(block): after for block, after in pairwise(sheet.blocks) if isinstance(block, Display)}
        self._counts: Counter[str] = Counter()
        self._explained: set[tuple[str, str]] = set()
        self._means = {key: value for key, value in sheet.values.items() if isinstance(value, Mean)}
        """Those whose readings are still to be shown."""

    def write(self, block: Block) -> str:
        return in_section(self._html(block), self.section)

    def _html(self, block: Block) -> str:
        match block:
            case Heading():
                return self._heading(block)
            case Paragraph():
                return paragraph(block.text)
            case Prose():
                return prose_html(block)
            case Display():
                return self._display(block)
            case Writing():
                return self._heading(Heading(block.heading)) + self.attachments.writing_html(block)
            case Remark():
                return paragraph(_("Remark. %(text)s") % {"text": block.text}, "remark")
            case Listing():
                return self._listing(block) + self._readings(block.items)
            case Step():
                return self._step(block)
            case Decision():
                self._explain([block.result])
                return self._linked(ended(f"{block.lead} {self.sheet.state(block.result)}".lstrip(), "."), block.topic)
            case Series():
                return ""
            case Check():
                return self._check(block)
            case Table():
                return self._table(block) + self._readings(cell for row in block.rows for cell in row)
            case Figure() | Picture() | Graph():
                return self._illustration(block)

    def skip(self, kind: str) -> None:
        """Counts a "table" or a "figure" that is left out."""
        self._counts[kind] += 1

    def _number(self, kind: str) -> str:
        self._counts[kind] += 1
        return f"{self.section}.{self._counts[kind]}"

    def _heading(self, heading: Heading) -> str:
        text = sentence_html(heading.text)
        if heading.level > 1 and (above := self._counts["heading"]):
            self._counts["subheading"] += 1
            return f"<h4>{self.section}.{above}.{self._counts['subheading']} {text}</h4>"
        self._counts["subheading"] = 0
        return f"<h3>{self._number('heading')} {text}</h3>"

    def _lead(self, lead: str, number: str) -> str:
        return paragraph(lead.replace(" {number}", NBSP + number).replace("{number}", number)) if self.leads else ""

    def _linked(self, text: str, topic: str) -> str:
        return f"<p>{sentence_html(text)} {self.link(topic)}</p>" if self.link and topic and text else paragraph(text)

    def _explain(self, quantities: Iterable[Quantity]) -> list[Quantity]:
        """Returns those that are new to the reader. The cells of one column count as one."""
        new = []
        for quantity in quantities:
            if (name := (str(quantity.symbol), str(quantity.label))) not in self._explained:
                self._explained.add(name)
                new.append(quantity)
        return new

    def _listing(self, block: Listing) -> str:
        self._explain(item for item in block.items if isinstance(item, Quantity))
        lines = [
            f"{lower_first(item.label)} {self.sheet.state(item)}".lstrip()
            if isinstance(item, Quantity)
            else ": ".join(filter(None, (lower_first(item[0]), item[1])))
            for item in block.items
        ]
        items = "".join(f"<li>{sentence_html(line)}</li>" for line in punctuated(lines))
        return f'{paragraph(block.lead, "lead-in")}<ul class="listing">{items}</ul>'

    def _readings(self, stated: Iterable[object]) -> str:
        """Follows the list or table that first states a mean."""
        lines = []
        for item in stated if self._means else ():
            if isinstance(item, Quantity) and (mean := self._means.pop(item.key or "", None)) is not None:
                names = {
                    "name": f"{lower_first(item.label)} ${item.symbol}$".replace("$$", "").strip(),
                    "readings": item.unit.after("; ".join(mean.shown_readings)),
                    "mean": item.unit.after(mean.shown),
                }
                lines.append(_("%(name)s: %(readings)s, with a mean of %(mean)s") % names)
        if not lines:
            return ""
        items = "".join(f"<li>{sentence_html(line)}</li>" for line in punctuated(lines))
        lead = paragraph(_("The calculation takes the mean of repeated readings:"), "lead-in")
        return f'{lead}<ul class="listing">{items}</ul>'

    def _formula(self, html: str) -> str:
        return f'<div class="formula">{html}<span class="number">({self._number("formula")})</span></div>'

    def _display(self, block: Display) -> str:
        html = "".join(sentence_html(part) if isinstance(part, str) else formula_html(part) for part in block.parts)
        after = self._followers.get(id(block))
        goes_on = isinstance(after, Display) or (isinstance(after, Prose) and continues_sentence(after))
        return self._formula(html + ("," if goes_on else "."))

    def _step(self, block: Step) -> str:
        assert block.result.formula is not None
        where = where_html(self._explain(block.result.formula.quantities()))
        self._explain([block.result])
        equation = self.sheet.once(block, lambda: equation_html(block.result, self.sheet.precision))
        formula = self._formula(equation + "," if where else equation.removesuffix(".") + ".")
        return f'<div class="step">{self._linked(ended(block.lead, ":"), block.topic)}{formula}{where}</div>'

    def _check(self, check: Check) -> str:
        names = {"comparison": f"{self.sheet.state(check.value)} {_sign(check)} {self.sheet.state(check.limit)}"}
        if check.holds:
            return paragraph(check.text or _("%(comparison)s: the condition holds.") % names, "check")
        return paragraph(check.text or _("%(comparison)s: the condition fails.") % names, "check fails")

    def _table(self, table: Table) -> str:
        number = self._number("table")
        caption = _captioned(_("Table %(number)s") % {"number": number}, table.caption)
        rows = [list(map(self._spanned, row)) for row in table.rows]
        is_designed = any(share for _title, share in table.columns)
        printed = PrintedTable(number, caption, table.columns, rows if is_designed else evenly_aligned(rows))
        return self._lead(table.lead, number) + (printed.paper_html() if self.on_paper else printed.screen_html())

    def _spanned(self, cell: Cell) -> PrintedCell:
        if isinstance(cell, Span):
            return self._cell(cell.content)._replace(rows=cell.rows, columns=cell.columns)
        return self._cell(cell)

    @cached_property
    def _verdicts(self) -> tuple[str, str]:
        return _("holds"), _("fails")

    def _cell(self, cell: str | Quantity | Check) -> PrintedCell:
        number = self.sheet.precision.number
        if isinstance(cell, Quantity):
            return PrintedCell((number(cell),), "value")
        holds, fails = self._verdicts
        if isinstance(cell, Check):
            verdict, state = (holds, "value holds") if _own_part_holds(cell) else (fails, "value fails")
            if cell.text:
                return PrintedCell((verdict,), state)
            return PrintedCell((f"{number(cell.value)}{NBSP}{_sign(cell)} {number(cell.limit)}", verdict), state)
        if cell in (holds, fails):
            return PrintedCell((cell,), "value holds" if cell == holds else "value fails")
        # A short code, such as a section number, stands with the numbers.
        return PrintedCell((cell,), "value" if cell[:1].isdigit() or cell[:1] in "−–—" else "")

    def _drawing(self, figure: Figure) -> tuple[Drawing, str] | str:
        """With its legend, or else why it cannot be drawn."""
        if figure.borrowed is None:
            return self.sheet.once(figure, lambda: draw(self.sheet, figure.key)), figure.legend
        lender = figure.borrowed()
        if isinstance(lender, str):
            return lender
        lent = first_figure(lender)
        return draw(lender, lent.key), lent.legend

    def _illustration(self, block: Figure | Picture | Graph) -> str:
        number = self._number("figure")
        caption = _captioned(_("Figure %(number)s") % {"number": number}, block.caption)
        legend = ""
        if isinstance(block, Picture):
            image = self.attachments.picture_or_place(block)
        elif isinstance(block, Graph):
            image = self.sheet.once(block, lambda: draw_graph(block)).svg
        elif isinstance(drawn := self._drawing(block), str):
            image = marked_place(_("Place for the drawing"), drawn)
        else:
            drawing, legend = drawn
            image = drawing.svg
            if drawing.scale:
                caption += " " + _("(scale %(scale)s)").replace(" ", NBSP) % {"scale": drawing.scale}
        return self._lead(block.lead, number) + figure_html(image, legend, caption)


def in_section(html: str, section: int) -> str:
    """Completes the numbers of the tables and figures that sentences refer to."""
    return html.replace(SECTION, f"{section}.")


def figure_html(svg: str, legend: str, caption: str) -> str:
    legend = f'<span class="legend">{sentence_html(legend)}</span>' if legend else ""
    return f"<figure>{svg}<figcaption>{legend}{sentence_html(caption)}</figcaption></figure>"


def _captioned(name: str, caption: str) -> str:
    return f"{name} — {caption}" if caption.strip() else name


def _own_part_holds(check: Check) -> bool:
    return related(check.value.value, check.sign, check.limit.value)


def _sign(check: Check) -> str:
    return check.sign if _own_part_holds(check) else OPPOSITES[check.sign]
