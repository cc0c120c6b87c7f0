"""Labels for the fields of a posted form, found without the database."""

import re

from django.core import signing
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from calculations.problems import all_problems

BOOKKEEPING = (
    "action",
    "attempt",
    "base",
    "given",
    "handout",
    "labels",
    "photos_seen",
    "place",
    "problems",
    "revision",
    "saves",
    "scale",
    "sequence",
    "writer",
)
SALT = "rivetsite.accounts.field_names"


def sealed_labels(labels: dict[str, str]) -> str:
    """The value of a form's hidden field `labels`."""
    return signing.Signer(salt=SALT).sign_object(labels, compress=True)


def _carried_labels(sealed: str) -> dict[str, str]:
    try:
        return dict(signing.Signer(salt=SALT).unsign_object(sealed))
    except signing.BadSignature:
        return {}


def _handout_label(name: str) -> str:
    """A value's own name, or the words of a written section's heading."""
    own = name.partition("-")[2].removeprefix("answer-")
    return capfirst(" ".join(own.split("-")[1:-1])) if own.startswith("write-") else own


def labelled(fields: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """The filled fields that a person types. One with no known label keeps its name."""
    labels = {"own_words": _("Conclusion"), "comment": _("Comment"), "grade": _("Grade"), "note": _("Comment")}
    labels |= {name: _("Caption of a photo") for name, _value in fields if name.startswith("caption-")}
    labels |= {name: _handout_label(name) for name, _value in fields if re.match(r"task\d+-", name)}
    labels["source"] = _("Text of the handout")
    labels |= {name: _("Answer to a question") for name, _value in fields if name.startswith("reply-")}
    inputs = {problem.key: problem.inputs for problem in all_problems()}
    for index, key in enumerate(dict(fields).get("problems", "").split()[:20]):
        labels |= {f"task{index}-{item.key}": capfirst(str(item.label)) for item in inputs.get(key, ())}
    labels |= _carried_labels(dict(fields).get("labels", ""))
    # The cells of a table's column share a name.
    cells: dict[str, list[str]] = {}
    for name, value in fields:
        if name not in BOOKKEEPING:
            cells.setdefault(name, []).append(value)
    return [(labels.get(name, name), _joined(values)) for name, values in cells.items() if "".join(values).strip()]


def _joined(cells: list[str]) -> str:
    last = max(index for index, cell in enumerate(cells) if cell.strip())
    return "; ".join(cell if cell.strip() else "—" for cell in cells[: last + 1])
