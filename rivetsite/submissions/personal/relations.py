"""Which rows belong to a person. The models' relations are walked, so a new table is covered once it is listed here."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Model, ProtectedError, QuerySet

from rivetsite.accounts.models import User

ACCOUNT = {
    "accounts.Letter.user",
    "accounts.SignInCode.user",
    "accounts.User_groups.user",
    "accounts.User_user_permissions.user",
    "courses.Membership.user",
    "submissions.ScratchPdf.user",
}
"""Serves one account only: neither merged nor exported."""
OWN = {
    "courses.Allocation.student",
    "courses.Group_students.user",
    "courses.Group_teachers.user",
    "courses.Record.student",
    "courses.Subgroup_students.user",
    "submissions.GradeEntry.student",
    "submissions.SavedComment.teacher",
}
"""Erased with the person."""
LEFT_TO_OTHERS = {
    "courses.Assignment.teacher",
    "courses.Handout.owner",
    "courses.Lab.owner",
    "courses.Record.author",
    "courses.Revision.author",
    "courses.Variant.owner",
    "submissions.Decision.teacher",
    "submissions.GradeEntry.teacher",
    "submissions.MarginNote.author",
    "submissions.RulesChange.teacher",
}
"""Part of others' work. It outlives an erasure, under a nameless account."""
WORK = {
    "courses.Allocation.holder",
    "courses.News.allocation",
    "submissions.Attempt.allocation",
    "submissions.Attempt_authors.allocation",
    "submissions.Draft.allocation",
    "submissions.Photo.allocation",
}
"""Moves with its allocation. `shared_work` first sets apart what a team must keep."""


def relations_to(model: type[Model]) -> dict[str, Any]:
    """The foreign keys that point at it, those of many-to-many tables too, by label."""
    found = model._meta.get_fields(include_hidden=True)
    keys = (each.remote_field for each in found if each.auto_created and (each.one_to_many or each.one_to_one))
    return {f"{key.model._meta.label}.{key.name}": key for key in keys if key}


def rows_of(person: User, labels: set[str]) -> Iterator[tuple[Any, QuerySet[Any]]]:
    """Each foreign key with the rows in which it names the person."""
    for label, key in sorted(relations_to(User).items()):
        if label in labels:
            yield key, key.model._base_manager.filter(**{key.name: person})


def delete_whole(row: Model) -> None:
    """With all that hangs on it, however that is protected."""
    try:
        row.delete()
    except ProtectedError as error:
        for each in error.protected_objects:
            delete_whole(each)
        row.delete()
