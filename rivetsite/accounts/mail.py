"""Letters, where the site has mail set up."""

import logging
from datetime import timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.db.models import Q
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from rivetsite.accounts.codes import codes_for
from rivetsite.accounts.models import SignInCode, User

logger = logging.getLogger(__name__)

RESET_LIFETIME = timedelta(hours=2)
RESET_PAUSE = timedelta(minutes=5)


def site_address(request: HttpRequest) -> str:
    """What links on paper and in letters start with."""
    return str(settings.SITE_URL) or f"{request.scheme}://{request.get_host()}"


def code_address(site: str, code: str) -> str:
    # A fragment never reaches the server, so no log holds the code.
    return f"{site}{reverse('accounts:code')}#{code}"


def send_letter(user: User, subject: str, text: str) -> bool:
    try:
        send_mail(" ".join(subject.split()), text, None, [user.email])
    except (OSError, ValueError) as error:
        logger.warning("A letter could not be sent: %s", type(error).__name__)
        return False
    return True


def mail_reset(email: str, site: str) -> None:
    """The old password keeps working, so a stranger who knows the address locks nobody out."""
    now = timezone.now()
    for user in User.objects.filter(email__iexact=email, is_active=True, is_demo=False):
        code = codes_for([user], RESET_LIFETIME)[user.pk]
        rested = Q(mailed_at=None) | Q(mailed_at__lt=now - RESET_PAUSE)
        if SignInCode.objects.filter(rested, user=user).update(mailed_at=now):
            with translation.override(user.language or translation.get_language()):
                text = _(
                    "To set a new password for %(username)s, open this link within two hours:\n%(link)s\n\n"
                    "If you did not ask for it, do nothing: your password stays as it is."
                )
                names = {"username": user.username, "link": code_address(site, code)}
                send_letter(user, _("A new password for Rivetsite"), text % names)
