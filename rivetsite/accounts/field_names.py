"""Labels for the fields of a posted form, found without the database."""

import re

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from calculations.problems import all_problems

BOOKKEEPING = ("action", "attempt", "given", "handout", "problems", "revision", "saves", "sequence", "writer")


def _handout_label(name: str) -> str:
    """A value's own name, or the words of a written section's heading."""
    own = name.partition("-")[2].removeprefix("answer-")
    return capfirst(" ".join(own.split("-")[1:-1])) if own.startswith("write-") else own


def labelled(fields: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """The filled fields that a person types. One with no known label keeps its name."""
    labels = {"own_words": _("Conclusion"), "comment": _("Comment"), "grade": _("Grade")}
    labels |= {name: _("Caption of a photo") for name, _value in fields if name.startswith("caption-")}
    labels |= {name: _handout_label(name) for name, _value in fields if re.match(r"task\d+-", name)}
    labels["source"] = _("Text of the handout")
    labels |= {name: _("Answer to a question") for name, _value in fields if name.startswith("reply-")}
    inputs = {problem.key: problem.inputs for problem in all_problems()}
    for index, key in enumerate(dict(fields).get("problems", "").split()[:20]):
        labels |= {f"task{index}-{item.key}": capfirst(str(item.label)) for item in inputs.get(key, ())}
    return [(labels.get(name, name), value) for name, value in fields if value.strip() and name not in BOOKKEEPING]
