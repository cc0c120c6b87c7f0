"""The pictures that are attached to a handout, by the names that its text uses."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import PurePosixPath

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.handouts.text.lines import normalised
from reports.pictures import PictureError
from rivetsite.courses.editor.saving import Refusal
from rivetsite.courses.models import Handout
from rivetsite.courses.pictures import store_picture

MOST_PICTURES = 20
SUFFIXES = (".jpg", ".jpeg", ".png", ".webp", ".gif", ".bmp", ".heic", ".heif")


def picture_name(file_name: str) -> str:
    """Fit for a field of a statement, and for a file on any system."""
    name = normalised(file_name).replace("\\", "/").rpartition("/")[2]
    path = PurePosixPath(" ".join(re.sub(r'[|:*?"<>]', " ", name).split()))
    stem, suffix = (path.stem, path.suffix) if path.suffix.lower() in SUFFIXES else (path.name, ".jpg")
    return (stem[:80].strip(". ") or "picture") + suffix


def too_many() -> Refusal:
    return Refusal(_("A handout takes up to %(limit)s pictures. Remove one first.") % {"limit": MOST_PICTURES})


def stored(name: str, content: bytes) -> str:
    """Returns the digest. Raises Refusal."""
    try:
        return store_picture(content)
    except PictureError as error:
        raise Refusal(f"{name}: {error}") from None


def attach(handout: Handout, file_name: str, content: bytes) -> str:
    """Returns its name. Phones call every picture the same, so a name that is taken gets a number."""
    if len(handout.pictures) >= MOST_PICTURES:
        raise too_many()
    path = PurePosixPath(picture_name(file_name))
    digest = stored(file_name[:100], content)
    with _changing(handout) as pictures:
        if len(pictures) >= MOST_PICTURES:
            raise too_many()
        names = (path.name if number == 1 else f"{path.stem}-{number}{path.suffix}" for number in count(1))
        name = next(name for name in names if pictures.get(name, digest) == digest)
        pictures[name] = digest
    return name


def detach(handout: Handout, name: str) -> None:
    """The bytes stay: a revision or an attempt may show them."""
    with _changing(handout) as pictures:
        pictures.pop(name, None)


def shows(handout: Handout, digest: str) -> bool:
    lists = (handout.pictures, *handout.revisions.values_list("pictures", flat=True))
    return any(digest in pictures.values() for pictures in lists)


@contextmanager
def _changing(handout: Handout) -> Iterator[dict[str, str]]:
    row = Handout.objects.filter(pk=handout.pk)
    with transaction.atomic():
        # Writing first takes the lock, on SQLite too.
        row.update(saved_at=timezone.now())
        handout.pictures = row.get().pictures
        yield handout.pictures
        row.update(pictures=handout.pictures)
