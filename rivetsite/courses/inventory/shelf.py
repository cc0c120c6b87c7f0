"""Which specimens suit a lab, and what each of them decides in a variant."""

from collections.abc import Mapping, Sequence

from django.db.models import QuerySet

from rivetsite.courses.handouts.carrying import Typed, carried_tasks
from rivetsite.courses.models import Lab, Piece, Revision
from rivetsite.courses.models.problems import find_problem


def with_measuring(problems: Sequence[str]) -> list[str]:
    return [key for key in problems if find_problem(key).measured]


def kind_of(lab: Lab) -> str:
    """Blank if there is nothing to measure."""
    keys = with_measuring(lab.problems) if lab.measured else []
    handouts = dict(Revision.objects.filter(key__in=keys).values_list("key", "handout"))
    return "+".join(str(handouts.get(key, key)) for key in keys)


def pieces_for(lab: Lab) -> QuerySet[Piece]:
    """Those out of use too."""
    return Piece.objects.filter(department=lab.department_id, kind=kind_of(lab))


def values_for(piece: Piece, problems: Sequence[str]) -> list[Typed]:
    """For each of a lab's problems: every measured value, and the given ones that the specimen fixes."""
    stored = list(zip(piece.problems, piece.values, strict=True))
    tasks: list[Typed] = []
    for key in problems:
        problem, typed = find_problem(key), {}
        if problem.measured and stored:
            typed_for, values = stored.pop(0)
            (typed,) = carried_tasks([typed_for], [key], [values])
        tasks.append(
            {each.key: typed.get(each.key, "") for each in problem.inputs if each.measured or typed.get(each.key)}
        )
    return tasks


def built_on(piece: Piece | None, problems: Sequence[str], tasks: Sequence[Mapping[str, str]]) -> list[Typed]:
    """A variant's values, with the specimen's own in place."""
    if piece is None:
        return [dict(typed) for typed in tasks]
    return [{**typed, **own} for typed, own in zip(tasks, values_for(piece, problems), strict=True)]
