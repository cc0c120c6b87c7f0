"""Pictures live in the database, which is all that a backup holds and all that several machines share."""

import hashlib
from collections.abc import Iterable

from django.http import Http404, HttpResponse

from reports.pictures import prepare_picture
from rivetsite.courses.models import StoredPicture


def store_picture(upload: bytes) -> str:
    """Returns the digest of the prepared picture. Raises PictureError."""
    content = prepare_picture(upload)
    digest = hashlib.sha256(content).hexdigest()
    StoredPicture.objects.bulk_create([StoredPicture(digest=digest, content=content)], ignore_conflicts=True)
    return digest


def load_pictures(digests: Iterable[str]) -> dict[str, bytes]:
    rows = StoredPicture.objects.filter(pk__in=set(digests)).values_list("digest", "content")
    return {digest: bytes(content) for digest, content in rows}


def picture_response(digest: str) -> HttpResponse:
    """The caller has checked that the user may see it."""
    content = load_pictures([digest]).get(digest)
    if content is None:
        raise Http404
    return HttpResponse(content, content_type="image/png" if content.startswith(b"\x89PNG") else "image/jpeg")
