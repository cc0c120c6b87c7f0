"""Adding and removing a student's photos, who sees them, and forgetting the pictures that nothing refers to."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import timedelta
from functools import partial

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import ProtectedError, QuerySet
from django.utils import timezone
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _

from reports.pictures import PictureError
from rivetsite.courses.models import Allocation, Handout, Revision, StoredPicture
from rivetsite.courses.pictures import store_picture
from rivetsite.courses.tasks import assigned_tasks
from rivetsite.submissions.drafts import WorkClosed, lock, standing_attempt
from rivetsite.submissions.models import Attempt, Photo
from rivetsite.submissions.snapshots.solving import is_available
from rivetsite.submissions.work import Work

MOST_IN_APPENDIX = 10
APPENDIX_FIELD = "photos"
GRACE = timedelta(days=1)
"""A picture is stored a little before whatever refers to it."""


def attach_photos(work: Work, files: "MultiValueDict[str, UploadedFile]") -> dict[str, list[str]]:
    """Takes every file that it can, and returns the refusals by field. Raises WorkClosed."""
    if not files:
        return {}
    if standing_attempt(work.allocation):
        raise WorkClosed
    return take_photos(work, files, _present(work.allocation, "").count(), partial(_attach, work.allocation))


def take_photos(
    work: Work, files: "MultiValueDict[str, UploadedFile]", in_appendix: int, attach: Callable[[str, str], None]
) -> dict[str, list[str]]:
    """Gives `attach` the place and the digest of each picture that it has stored."""
    refusals: dict[str, list[str]] = {}
    for place in [*(name for task in work.tasks for name in work.photo_places(task)), ""]:
        name = place or APPENDIX_FIELD
        uploads = files.getlist(name)
        room = 1 if place else MOST_IN_APPENDIX - in_appendix
        if len(uploads) > room:
            refusals[name] = [_("Choose one photo for this place.") if place else _no_room(room)]
            continue
        for upload in uploads:
            try:
                attach(place, store_picture(upload.read()))
            except PictureError as error:
                refusals.setdefault(name, []).append(f"{(upload.name or '')[:80]}: {error}")
    return refusals


def _no_room(room: int) -> str:
    message = _("The appendix takes at most %(limit)s photos. Places left: %(room)s.")
    return message % {"limit": MOST_IN_APPENDIX, "room": room}


def _present(allocation: Allocation, place: str) -> QuerySet[Photo]:
    return allocation.photos.filter(place=place, removed=False)


@transaction.atomic
def _attach(allocation: Allocation, place: str, digest: str) -> None:
    lock(allocation)
    if standing_attempt(allocation):
        raise WorkClosed
    present = list(_present(allocation, place))
    if any(photo.picture_id == digest for photo in present):
        return
    if not place and len(present) >= MOST_IN_APPENDIX:
        raise PictureError(_no_room(0))
    allocation.photos.create(place=place, picture_id=digest)
    if place:
        _remove(allocation, present)


@transaction.atomic
def remove_photo(allocation: Allocation, pk: int) -> None:
    """Raises WorkClosed."""
    lock(allocation)
    if standing_attempt(allocation):
        raise WorkClosed
    _remove(allocation, allocation.photos.filter(pk=pk))


def _remove(allocation: Allocation, photos: Iterable[Photo]) -> None:
    submitted = _submitted_pictures(allocation)
    for photo in photos:
        if photo.picture_id in submitted:
            photo.removed = True
            photo.save(update_fields=["removed"])
        else:
            photo.delete()
            _forget(photo.picture_id)


def _submitted_pictures(allocation: Allocation) -> set[str]:
    return {digest for attempt in allocation.attempts.all() for digest in attempt.report.picture_ids}


def may_see(user_id: int | None, allocation: Allocation, digest: str) -> bool:
    """For a user who may see the work. The photos of a draft are for its authors alone."""
    if allocation.photos.filter(picture=digest).exists() and any(each.pk == user_id for each in allocation.members):
        return True
    if digest in _submitted_pictures(allocation):
        return True
    tasks = assigned_tasks(allocation.assignment, []) if is_available(allocation.assignment) else []
    return any(digest in task.problem.pictures.values() for task in tasks)


def _forget(digest: str) -> None:
    if not any(model.objects.filter(pictures__icontains=digest).exists() for model in (Handout, Revision)):
        with suppress(ProtectedError):
            StoredPicture.objects.filter(pk=digest).only("pk").delete()


def forget_unused_pictures() -> None:
    old = StoredPicture.objects.filter(photos=None, stored_at__lt=timezone.now() - GRACE)
    unused = set(old.values_list("pk", flat=True))
    for model in (Handout, Revision):
        for pictures in model.objects.values_list("pictures", flat=True).iterator():
            unused -= set(pictures.values())
    for digest in unused:
        forget_if_unused(digest)


def forget_if_unused(digest: str) -> None:
    if not Attempt.objects.filter(report_data__icontains=digest).exists():
        _forget(digest)
