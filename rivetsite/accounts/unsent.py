"""A form that could not be accepted (an expired sign-in or page, a fault of the server), kept to be sent again.

It travels inside the page, signed, and is never stored. It reaches its address only by the user's own click,
through the usual CSRF and access checks.
"""

from dataclasses import dataclass
from typing import Self

from django.core import signing
from django.http import HttpRequest
from django.utils.http import escape_leading_slashes

from rivetsite.accounts.addresses import is_same_origin
from rivetsite.accounts.field_names import labelled

SALT = "rivetsite.accounts.unsent"


@dataclass(frozen=True)
class UnsentForm:
    address: str
    fields: list[tuple[str, str]]
    had_files: bool = False

    @classmethod
    def posted_with(cls, request: HttpRequest) -> Self | None:
        """None for a form of passwords alone, and for another site's post, which must not pass for the user's own."""
        if request.method != "POST" or not is_same_origin(request):
            return None
        names = [name for name in request.POST if name != "csrfmiddlewaretoken"]
        kept = [name for name in names if "password" not in name.lower()]
        if names and not kept:
            return None
        fields = [(name, value) for name in kept for value in request.POST.getlist(name)]
        return cls(escape_leading_slashes(request.get_full_path()), fields, bool(request.FILES))

    @classmethod
    def carried_by(cls, request: HttpRequest) -> Self | None:
        """The form that rides along with a sign-in."""
        if not is_same_origin(request):
            return None
        try:
            address, fields, had_files = signing.loads(request.POST.get("unsent", ""), salt=SALT)
        except signing.BadSignature:
            return None
        return cls(address, [(name, value) for name, value in fields], had_files)

    @property
    def sealed(self) -> str:
        return signing.dumps([self.address, self.fields, self.had_files], salt=SALT)

    @property
    def filled(self) -> list[tuple[str, str]]:
        return labelled(self.fields)
