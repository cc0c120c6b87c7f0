"""Turns the blocks of one worksheet into HTML, numbering formulas, tables and figures within its section."""

from collections import Counter
from collections.abc import Callable

from django.utils.translation import gettext as _

from calculations.blocks import (
    Block,
    Cell,
    Check,
    Decision,
    Figure,
    Heading,
    Listing,
    Paragraph,
    Remark,
    Series,
    Span,
    Step,
    Table,
)
from calculations.expressions import Quantity
from calculations.formatting import NBSP
from calculations.worksheet import Worksheet
from reports.drawings import Drawing, draw
from reports.formulas import equation_html
from reports.typesetting import lower_first, sentence_html, symbol_html

TopicLink = Callable[[str], str]
"""The HTML of a link to the handbook's page on a topic."""


class BlockWriter:
    def __init__(self, sheet: Worksheet, section: int, *, leads: bool = True, link: TopicLink | None = None) -> None:
        self.link = link
        self.sheet = sheet
        self.section = section
        self.leads = leads
        self._counts: Counter[type[Block]] = Counter()
        self._explained: set[Quantity] = set()

    def write(self, block: Block) -> str:
        match block:
            case Heading():
                return f"<h3>{self._number(block)} {sentence_html(block.text)}</h3>"
            case Paragraph():
                return paragraph(block.text)
            case Remark():
                return paragraph(_("Remark. %(text)s") % {"text": block.text}, "remark")
            case Listing():
                return self._listing(block)
            case Step():
                return self._step(block)
            case Decision():
                self._explained.add(block.result)
                return self._linked(f"{block.lead} {self.sheet.state(block.result)}.", block.topic)
            case Series():
                return ""
            case Check():
                return self._check(block)
            case Table():
                return self._table(block)
            case Figure():
                return self._figure(block)

    def _number(self, block: Block) -> str:
        self._counts[type(block)] += 1
        return f"{self.section}.{self._counts[type(block)]}"

    def _lead(self, block: Table | Figure, number: str) -> str:
        return paragraph(block.lead.replace(" {number}", NBSP + number)) if self.leads else ""

    def _linked(self, text: str, topic: str) -> str:
        return f"<p>{sentence_html(text)} {self.link(topic)}</p>" if self.link else paragraph(text)

    def _listing(self, block: Listing) -> str:
        lines = []
        for item in block.items:
            if isinstance(item, Quantity):
                self._explained.add(item)
                lines.append(f"{lower_first(item.label)} {self.sheet.state(item)}")
            else:
                lines.append(f"{lower_first(item[0])}: {item[1]}")
        items = "".join(f"<li>{sentence_html(line)}</li>" for line in _punctuated(lines))
        return f'{paragraph(block.lead, "lead-in")}<ul class="listing">{items}</ul>'

    def _step(self, block: Step) -> str:
        assert block.result.formula is not None
        new = [item for item in dict.fromkeys(block.result.formula.quantities()) if item not in self._explained]
        self._explained.update(new, (block.result,))
        equation = equation_html(block.result, self.sheet.precision) + ("," if new else ".")
        formula = f'<div class="formula">{equation}<span class="number">({self._number(block)})</span></div>'
        return f'<div class="step">{self._linked(block.lead + ":", block.topic)}{formula}{_where(new)}</div>'

    def _check(self, check: Check) -> str:
        names = {"comparison": f"{self.sheet.state(check.value)} {_sign(check)} {self.sheet.state(check.limit)}"}
        if check.holds:
            return paragraph(_("%(comparison)s: the condition holds.") % names, "check")
        return paragraph(_("%(comparison)s: the condition fails.") % names, "check fails")

    def _table(self, table: Table) -> str:
        number = self._number(table)
        caption = _("Table %(number)s — %(caption)s") % {"number": number, "caption": table.caption}
        total = sum(share for _title, share in table.columns)
        # Attributes, as the site's content security policy forbids inline styles.
        widths = "".join(f'<col width="{100 * share / total:.0f}%">' for _title, share in table.columns)
        head = "".join(f'<th scope="col">{sentence_html(title)}</th>' for title, _share in table.columns)
        body = "".join(f"<tr>{''.join(map(self._cell, row))}</tr>" for row in table.rows)
        return (
            f'{self._lead(table, number)}<table class="{"long" if len(table.rows) > 12 else "short"}">'
            f"<caption>{sentence_html(caption)}</caption><colgroup>{widths}</colgroup>"
            f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        )

    def _cell(self, cell: Cell) -> str:
        span = ""
        if isinstance(cell, Span):
            span, cell = f' rowspan="{cell.rows}" colspan="{cell.columns}"', cell.content
        number = self.sheet.precision.number
        if isinstance(cell, Quantity):
            return f'<td class="value"{span}>{number(cell)}</td>'
        if isinstance(cell, Check):
            verdict, state = (_("holds"), "holds") if cell.holds else (_("fails"), "fails")
            comparison = f"{number(cell.value)}{NBSP}{_sign(cell).replace('>', '&gt;')} {number(cell.limit)}"
            return f'<td class="value {state}"{span}>{comparison}<br>{verdict}</td>'
        # A short code, such as a section number, stands with the numbers.
        alignment = ' class="value"' if cell[:1].isdigit() or cell[:1] in "−–—" else ""
        return f"<td{alignment}{span}>{sentence_html(cell)}</td>"

    def _drawing(self, figure: Figure) -> Drawing:
        return draw(self.sheet, figure.key)

    def _figure(self, figure: Figure) -> str:
        number = self._number(figure)
        drawing = self._drawing(figure)
        caption = _("Figure %(number)s — %(caption)s") % {"number": number, "caption": figure.caption}
        if drawing.scale:
            caption += " " + _("(scale %(scale)s)").replace(" ", NBSP) % {"scale": drawing.scale}
        return self._lead(figure, number) + figure_html(drawing.svg, figure.legend, caption)


def figure_html(svg: str, legend: str, caption: str) -> str:
    legend = f'<span class="legend">{sentence_html(legend)}</span>' if legend else ""
    return f"<figure>{svg}<figcaption>{legend}{sentence_html(caption)}</figcaption></figure>"


def paragraph(text: str, css_class: str = "") -> str:
    attribute = f' class="{css_class}"' if css_class else ""
    return f"<p{attribute}>{sentence_html(text)}</p>"


def _sign(check: Check) -> str:
    return "≤" if check.holds else ">"


def _punctuated(lines: list[str]) -> list[str]:
    return [line + (";" if index < len(lines) else ".") for index, line in enumerate(lines, 1)]


def _where(quantities: list[Quantity]) -> str:
    if not quantities:
        return ""
    meanings = [lower_first(item.label) + (f", {item.unit.label}" if item.unit.label else "") for item in quantities]
    lines = (
        f"{symbol_html(item.symbol)}{NBSP}— {sentence_html(meaning)}"
        for item, meaning in zip(quantities, _punctuated(meanings), strict=True)
    )
    where = _("where")
    return f'<p class="where">{where} {"<br>".join(lines)}</p>'
