"""The conversations of one work, as a page shows them."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from secrets import token_hex

from django.db.models import prefetch_related_objects
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils.html import escape
from django.utils.safestring import SafeString

from rivetsite.accounts.models import User
from rivetsite.accounts.prepared import Prepared
from rivetsite.submissions.margins.places import Place, places_of, steps_in
from rivetsite.submissions.margins.writing import MAX_NOTE_LENGTH, notes_on
from rivetsite.submissions.models import Attempt, MarginNote
from rivetsite.submissions.snapshots.content import Content
from rivetsite.submissions.snapshots.storing import shown_of

_NOTES = Prepared(notes_on, ["author"])


@dataclass(frozen=True)
class Thread:
    place: Place
    notes: list[MarginNote] = field(default_factory=list)
    is_at_step: bool = False
    """The page shows its step, and it stands there."""

    @property
    def last(self) -> MarginNote | None:
        return self.notes[-1] if self.notes else None


@dataclass(frozen=True)
class Margin:
    request: HttpRequest
    attempt: Attempt
    snapshot: Content | None = None
    """Given by a page that shows the attempt's solution."""

    longest = MAX_NOTE_LENGTH

    @property
    def is_teachers(self) -> bool:
        return isinstance(self.request.user, User) and self.request.user.can_teach

    @cached_property
    def places(self) -> dict[str, Place]:
        return places_of(self.attempt, self.snapshot or shown_of(self.attempt))

    @cached_property
    def _notes(self) -> list[MarginNote]:
        notes = _NOTES.all(self.attempt.allocation_id)
        prefetch_related_objects(notes, "attempt")
        return notes

    @cached_property
    def threads(self) -> list[Thread]:
        by_place = defaultdict(list)
        for note in self._notes:
            by_place[note.place].append(note)
        # A place that this attempt lacks is named as it was in the attempt that had it.
        gone = dict.fromkeys(note.attempt for note in self._notes if note.place not in self.places)
        known = {key: place for each in gone for key, place in places_of(each, shown_of(each)).items()}
        here = [
            Thread(place, by_place.pop(key), bool(self.snapshot and place.anchor))
            for key, place in (self.places.items() if by_place else ())
            if key in by_place
        ]
        return here + [Thread(known.get(key, Place(key, key)), notes) for key, notes in by_place.items()]

    def at_steps(self, solution: SafeString) -> SafeString:
        """The solution with each conversation under its step, and for a teacher the means to start one."""
        threads = {thread.place.anchor: thread for thread in self.threads if thread.is_at_step}
        blanks = {each.anchor: each for each in self.places.values()} if self.is_teachers else {}
        parts, done = [], 0
        for anchor, _start, end in steps_in(solution) if threads or blanks else ():
            if anchor in threads or anchor in blanks:
                under = self._under_step(threads[anchor]) if anchor in threads else self._blank_for(blanks[anchor])
                parts += [solution[done:end], under]
                done = end
        return SafeString("".join([*parts, solution[done:]]))

    def _under_step(self, thread: Thread) -> str:
        return render_to_string("submissions/margins/step.html", {"margin": self, "thread": thread}, self.request)

    @cached_property
    def _blank(self) -> tuple[Place, str]:
        """Most steps have no comments, and their forms differ only in the place. One is rendered, as a pattern."""
        stand_in = Place(key=token_hex(), label=token_hex())
        return stand_in, self._under_step(Thread(stand_in, is_at_step=True))

    def _blank_for(self, place: Place) -> str:
        stand_in, html = self._blank
        for mark, text in ((stand_in.id, place.id), (stand_in.key, place.key), (stand_in.label, str(place))):
            html = html.replace(mark, escape(text))
        return html

    def mark_read(self) -> None:
        """This page still shows them as new."""
        if unread := [note.pk for note in self._notes if note.unread]:
            MarginNote.objects.filter(pk__in=unread).update(unread=False)
