"""Labels for the fields of a posted form, found without the database."""

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from calculations.problems import all_problems

BOOKKEEPING = ("action", "attempt", "given", "handout", "problems", "revision", "saves", "sequence", "writer")


def labelled(fields: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """The filled fields that a person types. One with no known label keeps its name."""
    labels = {"own_words": _("Conclusion"), "comment": _("Comment"), "grade": _("Grade")}
    labels["source"] = _("Text of the handout")
    labels |= {name: _("Answer to a question") for name, _value in fields if name.startswith("reply-")}
    inputs = {problem.key: problem.inputs for problem in all_problems()}
    for index, key in enumerate(dict(fields).get("problems", "").split()[:20]):
        labels |= {f"task{index}-{item.key}": capfirst(str(item.label)) for item in inputs.get(key, ())}
    return [(labels.get(name, name), value) for name, value in fields if value.strip() and name not in BOOKKEEPING]
