"""One-time sign-in codes, with which a person sets their own password. No e-mail is needed.

A code is derived from the site's secret key and a stored nonce: a slip can be printed again unchanged, and a
backup, which holds no key, gives no code away.
"""

import secrets
from collections.abc import Iterable
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.crypto import salted_hmac

from rivetsite.accounts.models import SignInCode, User

# These letters look the same in Latin and Cyrillic, so either keyboard will do. Twelve of them hold 50 bits.
ALPHABET = "ABCEHKMPTX23456789"
_FROM_CYRILLIC = str.maketrans("АВСЕНКМРТХЗ", "ABCEHKMPTX3")
LENGTH = 12
LIFETIME = timedelta(days=60)


def _code(nonce: str) -> str:
    number = int(salted_hmac("rivetsite.code", nonce, algorithm="sha256").hexdigest(), 16)
    letters = "".join(ALPHABET[number // len(ALPHABET) ** place % len(ALPHABET)] for place in range(LENGTH))
    return "-".join(letters[start : start + 4] for start in range(0, LENGTH, 4))


def _digest(typed: str) -> str:
    letters = "".join(filter(str.isalnum, typed.upper().translate(_FROM_CYRILLIC)))
    return salted_hmac("rivetsite.code.digest", letters, algorithm="sha256").hexdigest()


def _live() -> QuerySet[SignInCode]:
    return SignInCode.objects.filter(expires_at__gt=timezone.now(), user__is_active=True)


@transaction.atomic
def codes_for(users: Iterable[User], lifetime: timedelta = LIFETIME) -> dict[int, str]:
    """By user id. An unused code stays as it is, and lives at least `lifetime` from now."""
    ids = [user.pk for user in users]
    expires_at = timezone.now() + lifetime
    # After a change of the secret key, as on a restored copy, the stored codes no longer match.
    valid = [row.pk for row in _live().filter(user__in=ids) if _digest(_code(row.nonce)) == row.digest]
    SignInCode.objects.filter(user__in=ids).exclude(pk__in=valid).delete()
    SignInCode.objects.filter(pk__in=valid, expires_at__lt=expires_at).update(expires_at=expires_at)
    nonces = {user: secrets.token_hex(16) for user in set(ids) - set(valid)}
    fresh = [
        SignInCode(user_id=user, nonce=nonce, digest=_digest(_code(nonce)), expires_at=expires_at)
        for user, nonce in nonces.items()
    ]
    SignInCode.objects.bulk_create(fresh, ignore_conflicts=True)
    return {row.user_id: _code(row.nonce) for row in SignInCode.objects.filter(user__in=ids)}


@transaction.atomic
def reset_password(user: User) -> None:
    """The old password, its sessions and any earlier code stop working."""
    user.set_unusable_password()
    user.signs_in_elsewhere = False
    user.save(update_fields=["password", "signs_in_elsewhere"])
    SignInCode.objects.filter(user=user).delete()


def owner_of(typed: str) -> User | None:
    row = _live().filter(digest=_digest(typed)).select_related("user").first()
    return row.user if row else None


def redeem(typed: str, user: User, password: str) -> bool:
    """False if the code has been used meanwhile."""
    user.set_password(password)
    with transaction.atomic():
        used, _counts = SignInCode.objects.filter(user=user, digest=_digest(typed)).delete()
        if used:
            user.save(update_fields=["password"])
    return bool(used)
