"""Whether a sentence of the teacher's conclusion already tells of a failed check."""

from calculations.conditions import OPPOSITES
from calculations.handouts.formulas import tree
from calculations.handouts.formulas.spelling import spelled

_MIRRORED = {"≤": "≥", "<": ">", "≥": "≤", ">": "<", "=": "=", "≠": "≠"}


def admits_failure(condition: tree.Node, check: tree.Node) -> bool:
    """Whether the sentence's condition can be true only when the check fails, as σ > [σ] is for σ ≤ [σ]."""
    if isinstance(condition, tree.Logic):
        parts = (admits_failure(part, check) for part in condition.operands)
        return any(parts) if condition.needs_all else all(parts)
    if isinstance(check, tree.Logic):
        return any(admits_failure(condition, part) for part in check.operands)
    if not (isinstance(condition, tree.Comparison) and isinstance(check, tree.Comparison)):
        return False
    said, checked = ([spelled(side) for side in each.operands] for each in (condition, check))
    failure = OPPOSITES[check.sign]
    return (said, condition.sign) in ((checked, failure), (checked[::-1], _MIRRORED[failure]))
