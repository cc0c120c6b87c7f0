"""The words round the calculation: the teacher's prose, the lists of inputs, and the conclusion."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from calculations.blocks import Block, Display, Heading, Listing, Prose, Styled, Writing
from calculations.expressions import Quantity
from calculations.handouts import plan
from calculations.handouts.running import figures, tables
from calculations.handouts.running.state import State
from calculations.handouts.scope import Declared
from calculations.handouts.text.notation import symbolic
from calculations.markup import literal, lower_first


def block_of(state: State, item: plan.Item) -> Block:
    match item:
        case plan.Section():
            return Heading(state.said(item.title), item.level)
        case plan.Passage():
            parts = (Styled(state.said(phrase.wording), phrase.bold, phrase.italic) for phrase in item.phrases)
            return Prose(tuple(parts), item.marker, item.depth)
        case plan.Theory():
            return Display(tuple(part if isinstance(part, str) else symbolic(part) for part in item.parts))
        case plan.TypedTable():
            return tables.typed_table(state, item)
        case plan.PrintedReference():
            return tables.reference_table(state, item)
        case plan.Image():
            return figures.picture(state, item)
        case plan.Essay():
            return Writing(item.key, item.heading, item.prompt)
    raise TypeError(type(item).__name__)


def list_input(state: State, declared: Declared) -> None:
    """Inputs that follow one another make one list of given values, and one of measured."""
    lead = _("Measured:") if state.is_measured[declared.name] else _("Given:")
    value = state.values[declared.name]
    line = value if isinstance(value, Quantity) else (declared.label or declared.name, literal(value))
    for place in reversed(range(len(state.blocks))):
        if not isinstance(last := state.blocks[place], Listing):
            break
        if last.lead == lead:
            state.blocks[place] = Listing(lead, (*last.items, line))
            return
    state.write(Listing(lead, (line,)))


def finish(state: State, sentences: list[Callable[[], str]], findings: list[Callable[[], str]]) -> None:
    for cells in state.columns:
        state.precision.align(cells)
    for quantities, is_clear in state.refinements:
        state.precision.refine(quantities, is_clear)
    state.sheet.blocks += _outlined([block() if callable(block) else block for block in state.blocks])
    said = [_ended(sentence()) for sentence in sentences]
    state.sheet.conclusion += said or _own_conclusion(state, findings)


def _ended(sentence: str) -> str:
    return sentence if sentence.rstrip('»”")')[-1:] in ".!?…:;" else f"{sentence}."


def _outlined(blocks: list[Block]) -> list[Block]:
    """Drops a heading with nothing under it, such as one over the conclusion's sentences alone."""
    kept: list[Block] = []
    for block in reversed(blocks):
        following = kept[-1] if kept else None
        if isinstance(block, Heading) and (
            following is None
            or isinstance(following, Writing)
            or (isinstance(following, Heading) and following.level <= block.level)
        ):
            continue
        if isinstance(block, Writing) and following and not isinstance(following, Heading | Writing):
            # What comes next is not the student's text.
            kept.append(Heading(_("The work, continued")))
        kept.append(block)
    kept.reverse()
    # Subsections before the first section have no number to stand under.
    for place, block in enumerate(kept):
        if isinstance(block, Heading):
            if block.level == 1:
                break
            kept[place] = replace(block, level=1)
    return kept


def _own_conclusion(state: State, findings: list[Callable[[], str]]) -> Iterator[str]:
    results = [each for each in state.plan.declared.values() if not each.input and each.table is None]
    if results:
        stated = f"{lower_first(results[-1].label)} {state.sheet.state(state.values[results[-1].name])}".strip()
        yield _("The result: %(result)s.") % {"result": stated}
    checks = list(state.sheet.checks.values())
    if len(checks) > 1:
        yield (
            _("All the conditions that were checked hold.")
            if all(checks)
            else _("Not all the conditions hold.")
            if any(checks)
            else _("None of the conditions holds.")
        )
    yield from (finding() for finding in findings)
    if not (results or findings):
        yield _("The results of the work are given above.")
