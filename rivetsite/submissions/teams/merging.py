"""Saving by field. A page sends what it holds and what it last had from the draft, and only the difference is stored.

Where that covers a value which the page has not seen, the covered value is kept as a clash until a member chooses.
"""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace

from django.db import transaction
from django.utils import timezone

from rivetsite.courses.models import Allocation
from rivetsite.submissions.access import opened
from rivetsite.submissions.drafts import Seen, WorkClosed, draft_of, standing_attempt
from rivetsite.submissions.models import Draft
from rivetsite.submissions.teams.values import Place, Values, store, unpacked, values_of
from rivetsite.submissions.work import Work

MOST_CLASHES = 1000


@dataclass(frozen=True)
class Clash:
    place: Place
    text: str

    @property
    def id(self) -> str:
        return hashlib.sha256(f"{self.place.key}\0{self.text}".encode()).hexdigest()[:16]


@dataclass
class Board:
    """A draft while it is being changed."""

    allocation: Allocation
    draft: Draft
    values: Values
    clashes: list[Clash]

    @classmethod
    def of(cls, allocation: Allocation) -> "Board":
        draft = draft_of(allocation) or Draft(allocation=allocation)
        return cls(allocation, draft, values_of(Work.saved(allocation, draft)), clashes_of(draft))

    def put(self, place: Place, text: str, seen: Seen | None = None) -> None:
        self.values[place] = text
        self.clashes = [each for each in self.clashes if each != Clash(place, text)]
        self.draft.field_writers.pop(place.key, None)
        if seen and seen.writer:
            self.draft.field_writers[place.key] = [seen.writer, seen.sequence]

    def take_measurements(self, source: "Board") -> None:
        for place in {*self.values, *source.values}:
            if place.is_measurement and self.values.get(place, "") != source.values.get(place, ""):
                self.put(place, source.values.get(place, ""))
        self.clashes = [each for each in self.clashes if not each.place.is_measurement]
        self.clashes += [each for each in source.clashes if each.place.is_measurement]

    def save(self) -> None:
        draft = self.draft
        store(draft, self.values)
        draft.clashes = [[*each.place, each.text] for each in self.clashes[-MOST_CLASHES:]]
        draft.revision, draft.writer, draft.saved_at = draft.revision + 1, "", timezone.now()
        draft.save()

    @property
    def state(self) -> tuple[Values, list[Clash]]:
        return {place: text for place, text in self.values.items() if text}, list(self.clashes)


@dataclass(frozen=True)
class Merged:
    work: Work
    """As it is now saved."""
    draft: Draft
    sent: Values
    arrived: Values
    """The others' values, which the page has yet to show."""


def clashes_of(draft: Draft | None) -> list[Clash]:
    return [Clash(Place(name, row), text) for name, row, text in draft.clashes] if draft else []


def merges(allocation: Allocation, data: Mapping[str, object]) -> bool:
    """A page that was opened in a team goes on merging when the team is gone."""
    return allocation.team_id is not None or "base" in data


def lock_team(allocation: Allocation) -> list[Allocation]:
    rows = Allocation.objects.select_for_update().order_by("pk")
    return list(rows.filter(team=allocation.team_id) if allocation.team_id else rows.filter(pk=allocation.pk))


@transaction.atomic
def merge(work: Work, seen: Seen, data: Mapping[str, object]) -> Merged:
    """Raises WorkClosed."""
    unit, members = work.allocation, lock_team(work.allocation)
    if not any((each.pk, each.unit_id, each.team_id) == (unit.own.pk, unit.pk, unit.team_id) for each in members):
        # The teacher changed the team while this request waited.
        return merge(replace(work, allocation=opened(Allocation.objects.get(pk=unit.own.pk))), seen, data)
    if standing_attempt(unit):
        raise WorkClosed
    board, sent, base = Board.of(unit), values_of(work), unpacked(data.get("base", ""))
    before, names = board.state, {place.name for place in sent}
    places = [place for place in board.values | sent if place.name in names]
    for place in places:
        _merge_one(board, place, sent.get(place, ""), base.get(place, ""), seen)
    _settle(board, str(data.get("settle", "")), sent)
    if board.state != before or not board.draft.pk:
        board.save()
        _share_measurements(board, [each for each in members if each.unit_id != unit.pk])
    arrived = {place: text for place in places if (text := board.values.get(place, "")) != sent.get(place, "")}
    return Merged(Work.saved(unit, board.draft), board.draft, sent, arrived)


def _merge_one(board: Board, place: Place, ours: str, base: str, seen: Seen) -> None:
    theirs = board.values.get(place, "")
    writer, sequence = board.draft.field_writers.get(place.key, (None, 0))
    if ours == theirs:
        return
    if writer == seen.writer:
        # The page may have missed the answer to its own save, and its saves may arrive out of order.
        if sequence <= seen.sequence:
            board.put(place, ours, seen)
    elif ours != base:
        # A member who goes on from a covered value needs no copy of its beginning.
        board.clashes = [each for each in board.clashes if each != Clash(place, base)]
        if theirs.strip() and theirs != base:
            board.clashes.append(Clash(place, theirs))
        board.put(place, ours, seen)


def _settle(board: Board, choice: str, sent: Values) -> None:
    """A choice counts only between the two values that its page showed."""
    which, _colon, chosen = choice.partition(":")
    for clash in board.clashes:
        if clash.id == chosen and board.values.get(clash.place, "") == sent.get(clash.place, ""):
            board.clashes.remove(clash)
            if which == "covered":
                board.put(clash.place, clash.text)
            return


def _share_measurements(source: Board, others: list[Allocation]) -> None:
    for board in map(Board.of, others):
        before = board.state
        board.take_measurements(source)
        if board.state != before:
            board.save()
