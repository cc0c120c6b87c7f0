"""Decisions on reports and entries in the gradebook as one list, newest first."""

from django.db.models import Exists, OuterRef, QuerySet

from rivetsite.courses.models import Group
from rivetsite.submissions.grades.models import GradeEntry
from rivetsite.submissions.models import Decision


class GradeRecord:
    def __init__(self, groups: QuerySet[Group]) -> None:
        # Asked row by row, so that the database can stop at the end of the page.
        own_report = Exists(groups.filter(pk=OuterRef("attempt__allocation__assignment__group")))
        self._decisions = Decision.objects.filter(own_report).order_by("-pk")
        self._entries = GradeEntry.objects.filter(Exists(groups.filter(pk=OuterRef("assignment__group")))).order_by(
            "-pk"
        )

    def __getitem__(self, page: slice) -> list[Decision | GradeEntry]:
        keys = [
            (made_at, is_entry, pk)
            for is_entry, rows in enumerate((self._decisions, self._entries))
            for made_at, pk in rows.values_list("made_at", "pk")[: page.stop]
        ]
        shown = sorted(keys, reverse=True)[page]
        decisions = Decision.objects.prefetch_related(
            "teacher",
            "replaces",
            "attempt__allocation__student",
            "attempt__allocation__partners__student",
            "attempt__allocation__assignment__lab",
        ).in_bulk([pk for _at, is_entry, pk in shown if not is_entry])
        entries = GradeEntry.objects.select_related(
            "teacher", "student", "replaces", "overrides", "assignment__lab"
        ).in_bulk([pk for _at, is_entry, pk in shown if is_entry])
        return [entries[pk] if is_entry else decisions[pk] for _at, is_entry, pk in shown]
