"""Who may sign in, and under which name."""

import re
import unicodedata
from typing import Any

from axes.utils import reset
from django.conf import settings
from django.contrib.auth.backends import ModelBackend
from django.http import HttpRequest

from rivetsite.accounts.addresses import is_from_this_machine
from rivetsite.accounts.models import User
from rivetsite.accounts.prepared import Prepared, PreparedValues

# Every request needs the department's time zone.
_USER = Prepared(lambda pk: User.objects.filter(pk=pk).order_by(), ["membership", "membership__department"])
_NAMED = PreparedValues(lambda name: User.objects.filter(username=name).order_by().values_list("pk"))


def tidy_name(typed: str) -> str:
    """A user name without the spaces and invisible marks that phones and pasting add."""
    return "".join(char for char in unicodedata.normalize("NFKC", typed) if unicodedata.category(char)[0] not in "CZ")


def stored_name(typed: str) -> str:
    """The name as it is stored, if `typed` differs from just one by case; otherwise as typed."""
    name = tidy_name(typed)
    if _NAMED.all(name):
        return name
    # Both cases are spelled out: SQLite, and PostgreSQL in the C locale, do not know the case of Cyrillic.
    pattern = "".join(f"[{char.lower()}{char.upper()}]" if char.isalpha() else re.escape(char) for char in name)
    alike = User.objects.filter(username__regex=f"^{pattern}$").values_list("username", flat=True)[:2]
    return alike[0] if len(alike) == 1 else name


def lockout_name(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """Every spelling of a name counts towards one lock-out."""
    return tidy_name((credentials or request.POST).get("username") or "").lower()


def lift_lockout(user: User) -> None:
    reset(username=user.username.lower())


def demo_is_open(request: HttpRequest | None) -> bool:
    return bool(settings.DEMO) and request is not None and is_from_this_machine(request)


class ForgivingBackend(ModelBackend):
    def get_user(self, user_id: int) -> User | None:
        user = _USER.first(user_id)
        return user if user and self.user_can_authenticate(user) else None

    def authenticate(
        self, request: HttpRequest | None, username: str | None = None, password: str | None = None, **kwargs: Any
    ) -> User | None:
        if username is None:
            return None
        user = super().authenticate(request, stored_name(username), password)
        return None if user and user.is_demo and not demo_is_open(request) else user
