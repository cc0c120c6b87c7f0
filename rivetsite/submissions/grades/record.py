"""Decisions on reports, entries in the gradebook and changes of scale as one list, newest first."""

from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from rivetsite.courses.models import Group
from rivetsite.submissions.grades.models import GradeEntry, RulesChange
from rivetsite.submissions.models import Decision

OF_DECISIONS = ("attempt__authors__student", "attempt__allocation__student", "attempt__allocation__assignment__lab")


class GradeRecord:
    def __init__(self, groups: QuerySet[Group]) -> None:
        # Asked row by row, so that the database can stop at the end of the page.
        own_report = Exists(groups.filter(pk=OuterRef("attempt__allocation__assignment__group")))
        own = Exists(groups.filter(pk=OuterRef("assignment__group")))
        self._sources: list[QuerySet[Any]] = [
            RulesChange.objects.filter(own).select_related("teacher", "assignment__lab", "assignment__group"),
            Decision.objects.filter(own_report).prefetch_related("teacher", "replaces", *OF_DECISIONS),
            GradeEntry.objects.filter(own).select_related(
                "teacher", "student", "replaces", "overrides", "assignment__lab"
            ),
        ]

    def __getitem__(self, page: slice) -> list[RulesChange | Decision | GradeEntry]:
        keys = [
            (made_at, index, pk)
            for index, rows in enumerate(self._sources)
            for made_at, pk in rows.order_by("-pk").values_list("made_at", "pk")[: page.stop]
        ]
        shown = sorted(keys, reverse=True)[page]
        found = [
            rows.in_bulk([pk for _at, source, pk in shown if source == index])
            for index, rows in enumerate(self._sources)
        ]
        return [found[source][pk] for _at, source, pk in shown]
