"""Shutting a person out, and letting them in again."""

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db import transaction

from rivetsite.accounts.models import SignInCode, User


def end_sessions(user: User) -> None:
    """Django would refuse them while the account is disabled, but take them again once it is enabled."""
    own = [each.pk for each in Session.objects.iterator() if each.get_decoded().get(SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=own).delete()


@transaction.atomic
def disable(user: User) -> None:
    user.is_active = False
    user.save(update_fields=["is_active"])
    SignInCode.objects.filter(user=user).delete()
    end_sessions(user)


def enable(user: User) -> None:
    """The password works again; earlier sessions and codes do not."""
    user.is_active = True
    user.save(update_fields=["is_active"])
