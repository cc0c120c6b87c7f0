"""The prose between statements, and the numbers by which it refers to figures and tables."""

import re
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from calculations.column_inputs import MOST_ROWS
from calculations.handouts import plan
from calculations.handouts.compiling.context import Context
from calculations.handouts.compiling.references import MOST_COLUMNS
from calculations.handouts.faults import Mistake
from calculations.handouts.text.lines import Line
from calculations.handouts.text.notation import displayed
from calculations.handouts.text.prose import Piece, gather
from calculations.handouts.text.wording import own_number, phrases
from calculations.markup import plain_sentence

_AIM = (
    r"(?i:цел[ьи](?: (?:лабораторной |практической )?работы| занятия)?"
    r"|(?:aims?|objectives?|purpose|goal)(?: of (?:the|this) (?:work|lab))?)"
)
_AIM_HEADING = re.compile(rf"{_AIM}[.:]?")
_AIM_OPENING = re.compile(rf"\**{_AIM}\**(?::|\.| [—–-])\**\s+(?=\S)")
# The title page says this itself.
_KIND_OF_WORK = re.compile(
    r"(?i)^(?:(?:лабораторная|практическая) работа|lab(?:oratory)?(?: work)?|experiment)"
    r"\s*(?:(?:№|no\.?|#)\s*)?\d+\s*[.:—–-]\s*(?=[^\s\d])"
)
_ONLY_KIND = re.compile(
    r"(?i)(?:(?:лабораторная|практическая) работа|lab(?:oratory)?(?: work)?)\s?(?:№|no\.?|#)?\s?\d+\.?"
)
_BARE_HEADING = re.compile(r"[^${}]{3,150}[^.;!?${}]")
_USUAL_HEADING = re.compile(
    r"(?i)(?:(?:кратк\w+ |основн\w+ |общ\w+ )?(?:теори\w+|теоретическ\w+ \w+|сведения(?: из теории)?)|оборудование"
    r"|(?:порядок|ход) (?:выполнения|работы|выполнения работы)|обработка результатов|описание установки"
    r"|theory|background|procedure|method|apparatus|equipment|results|calculations?)"
)
_OWN_NUMBER = re.compile(r"^\d{1,2}(?:\.\d{1,2})*[.)]?\s+(?=[^\W\d])")


def _as_word_had_it(context: Context, piece: Piece, following: Piece | None) -> None:
    """Text pasted from Word has lost its headings: they are the short lines that end no sentence."""
    text = piece.text.strip("*")
    if piece.kind != "paragraph" or piece.marker or following is None or not _BARE_HEADING.fullmatch(text):
        return
    if _KIND_OF_WORK.match(text) and not context.plan.title:
        piece.kind, piece.text, piece.depth = "heading", text, 1
    elif _USUAL_HEADING.fullmatch(text) or _AIM_HEADING.fullmatch(text):
        piece.kind, piece.text, piece.depth = "heading", text, 2


def add_prose(context: Context, lines: Sequence[Line]) -> None:
    pieces = list(gather(lines))
    in_aim = False
    for piece, following in zip(pieces, [*pieces[1:], None], strict=False):
        with context.reporting(piece.line):
            _as_word_had_it(context, piece, following)
            if _ONLY_KIND.fullmatch(piece.text.strip("*")):
                continue
            if piece.kind == "heading":
                in_aim = _heading(context, piece, following)
            elif piece.kind == "table":
                _table(context, piece)
            elif piece.kind == "formula":
                context.add(plan.Theory(piece.line, displayed(piece.text)))
            elif piece.kind == "image":
                number, caption = own_number(piece.text)
                context.add(plan.Image(piece.line, context.wording(caption), piece.marker, False, own_number=number))
            elif following and following.kind == "table" and own_number(piece.text.strip("*"))[0]:
                following.text = piece.text.strip("*")
            elif not _taken_as_aim(context, piece, in_aim):
                context.add(plan.Passage(piece.line, phrases(piece.text, context.quoter()), piece.marker, piece.depth))


def _plain(context: Context, text: str) -> str:
    """For the title and the aim, which are known before any value is."""
    parts = context.wording(text)
    if not all(isinstance(part, str | plan.Mention) for part in parts):
        raise Mistake(_("The title and the aim cannot quote a value."))
    return plain_sentence("".join(part.number if isinstance(part, plan.Mention) else str(part) for part in parts))


def _heading(context: Context, piece: Piece, following: Piece | None) -> bool:
    """Returns whether it opens the aim."""
    title = _OWN_NUMBER.sub("", piece.text)
    if piece.depth == 1 and not context.plan.title:
        context.plan.title = _KIND_OF_WORK.sub("", _plain(context, piece.text))
    elif (
        _AIM_HEADING.fullmatch(title.strip("*"))
        and not context.plan.aim
        and following
        and following.kind == "paragraph"
    ):
        return True
    elif title:
        context.add(plan.Section(piece.line, context.wording(title.rstrip(".:")), 1 if piece.depth < 3 else 2))
    return False


def _taken_as_aim(context: Context, piece: Piece, in_aim: bool) -> bool:
    opening = None if context.plan.aim or piece.marker else _AIM_OPENING.match(piece.text)
    if not (in_aim or opening):
        return False
    text = _plain(context, piece.text[opening.end() :] if opening else piece.text)
    text = f"{piece.marker} {text}" if piece.marker else text[:1].upper() + text[1:]
    context.plan.aim = f"{context.plan.aim}\n{text}".strip()
    return True


def _table(context: Context, piece: Piece) -> None:
    if len(piece.rows) > MOST_ROWS + 1 or len(piece.rows[0]) > MOST_COLUMNS:
        message = _("A table in the text has at most %(rows)s rows and %(columns)s columns.")
        raise Mistake(message % {"rows": MOST_ROWS, "columns": MOST_COLUMNS})
    number, caption = own_number(piece.text)
    rows = [[context.wording(cell) for cell in row] for row in piece.rows]
    context.add(plan.TypedTable(piece.line, context.wording(caption), rows, own_number=number))


def _mentions(item: plan.Item) -> Iterator[plan.Mention]:
    wordings = [phrase.wording for phrase in item.phrases] if isinstance(item, plan.Passage) else []
    for wording in (*wordings, item.text if isinstance(item, plan.Conclude) else ()):
        yield from (part for part in wording if isinstance(part, plan.Mention))


def number_mentions(handout: plan.Plan) -> None:
    """ "Figure 2" is the one that the teacher captioned so, or else the second."""
    numbered = [item for item in handout.items if isinstance(item, plan.Numbered)]
    tables = [item for item in numbered if isinstance(item, plan.TypedTable | plan.PrintedReference | plan.Readings)]
    series: dict[plan.Series, list[plan.Numbered]] = {
        "table": list(tables),
        "figure": [item for item in numbered if item not in tables],
    }
    for name, members in series.items():
        handout.numbers |= {
            plan.Mention(name, str(place)): place for place, each in enumerate(members, 1) if not each.own_number
        }
        handout.numbers |= {
            plan.Mention(name, each.own_number): place for place, each in enumerate(members, 1) if each.own_number
        }
    for item in handout.items:
        for mention in _mentions(item):
            if (place := handout.numbers.get(mention)) and isinstance(item, plan.Passage):
                meant = series[mention.series][place - 1]
                meant.is_mentioned |= item.line < meant.line
