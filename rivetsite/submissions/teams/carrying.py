"""What becomes of drafts and photos when a student joins a team or leaves it."""

from django.utils import translation

from rivetsite.courses.models import Allocation
from rivetsite.submissions.teams.merging import Board, Clash
from rivetsite.submissions.teams.values import Labels, Place
from rivetsite.submissions.work import Work
from rivetsite.submissions.workpage.photos import MOST_IN_APPENDIX


def _is_caption(place: Place) -> bool:
    return place.name.startswith("caption-")


def bring_in(member: Board, team: Board, *, one_report: bool) -> None:
    """The member's values fill the team's blanks if they are of the same specimen. The rest is set aside for them."""
    own, theirs = member.allocation, team.allocation
    is_varied = own.assignment.has_virtual_specimen and own.assignment.scatter and own.seed != theirs.seed
    same_specimen = own.variant_id == theirs.variant_id and not is_varied
    typed = [*member.values.items(), *((each.place, each.text) for each in member.clashes)]
    with translation.override(own.student.language or own.assignment.language):
        labels = Labels(Work(member.allocation))
        for place, text in typed:
            if not text.strip() or _is_caption(place) or not (one_report or place.is_measurement):
                continue
            if same_specimen and not team.values.get(place, "").strip():
                team.put(place, text)
            elif text != team.values.get(place) and Clash(place, text) not in team.clashes:
                entry = [labels.of(place), text]
                member.draft.set_aside += [] if entry in member.draft.set_aside else [entry]
    if one_report:
        team.draft.checks_used = max(team.draft.checks_used, member.draft.checks_used)
        member.allocation.photos.filter(pk__in=_copy_photos(member, team)).update(removed=True)


def hand_copy(unit: Allocation, leaver: Allocation) -> None:
    """All that the leaver's own draft held went into the team's, or was set aside, when they joined."""
    team, own = Board.of(unit), Board.of(leaver)
    captions = {place: text for place, text in own.values.items() if _is_caption(place)}
    own.values = {place: text for place, text in team.values.items() if not _is_caption(place)} | captions
    own.clashes = [each for each in team.clashes if not _is_caption(each.place)]
    own.draft.field_writers, own.draft.checks_used = {}, team.draft.checks_used
    if _copy_photos(team, own) or team.draft.pk:
        own.save()


def _copy_photos(source: Board, target: Board) -> list[int]:
    """Returns those that the target now has. One whose place is taken stays where it is."""
    present = list(target.allocation.photos.filter(removed=False))
    copied = []
    for photo in source.allocation.photos.filter(removed=False):
        in_place = [each for each in present if each.place == photo.place]
        if all(each.picture_id != photo.picture_id for each in in_place):
            if len(in_place) >= (1 if photo.place else MOST_IN_APPENDIX):
                continue
            present.append(target.allocation.photos.create(place=photo.place, picture_id=photo.picture_id))
            if caption := source.values.get(Place(f"caption-{photo.pk}")):
                target.put(Place(f"caption-{present[-1].pk}"), caption)
        copied.append(photo.pk)
    return copied
