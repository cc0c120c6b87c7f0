"""Letters, where the site has mail set up. They wait in a table, and the worker sends them."""

import logging
from datetime import timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from rivetsite.accounts.codes import codes_for
from rivetsite.accounts.models import Letter, SignInCode, User

logger = logging.getLogger(__name__)

RESET_LIFETIME = timedelta(hours=2)
RESET_PAUSE = timedelta(minutes=5)
LETTER_LIFETIME = timedelta(days=1)
CLAIM = timedelta(minutes=3)
FIRST_WAIT, LONGEST_RESET_WAIT, LONGEST_WAIT = timedelta(seconds=15), timedelta(minutes=2), timedelta(hours=1)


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


def queue_letter(user: User, subject: str, text: str) -> None:
    """The text is stored until it is sent, so it must hold no secret."""
    Letter.objects.create(user=user, subject=subject, text=text, expires_at=timezone.now() + LETTER_LIFETIME)


def mail_reset(email: str, site: str) -> None:
    """The old password keeps working, so a stranger who knows the address locks nobody out."""
    now = timezone.now()
    for user in User.objects.filter(email__iexact=email, is_active=True, is_demo=False):
        if not SignInCode.objects.filter(user=user, mailed_at__gte=now - RESET_PAUSE).exists():
            language = user.language or translation.get_language()
            facts = {"site": site, "language": language, "expires_at": now + RESET_LIFETIME}
            Letter.objects.update_or_create(user=user, is_reset=True, defaults=facts)


def send_next() -> bool:
    """Tries one letter, resets first. False if none is due."""
    now = timezone.now()
    letter = Letter.objects.filter(due__lte=now).select_related("user").order_by("-is_reset", "due").first()
    if letter is None:
        return False
    row, user = Letter.objects.filter(pk=letter.pk), letter.user
    # The claim runs out by itself if this worker dies.
    if not row.filter(due=letter.due).update(due=now + CLAIM):
        return True
    if letter.expires_at <= now:
        logger.warning("A letter was given up after %s tries", letter.tries)
        row.delete()
    elif not (user.is_active and user.email) or _send(letter):
        row.delete()
    else:
        longest = LONGEST_RESET_WAIT if letter.is_reset else LONGEST_WAIT
        wait = min(FIRST_WAIT * 2 ** min(letter.tries, 10), longest)
        row.update(tries=letter.tries + 1, due=timezone.now() + wait)
    return True


def _send(letter: Letter) -> bool:
    user = letter.user
    if not letter.is_reset:
        return send_letter(user, letter.subject, letter.text)
    code = codes_for([user], RESET_LIFETIME)[user.pk]
    with translation.override(letter.language):
        text = _(
            "To set a new password for %(username)s, open this link within two hours:\n%(link)s\n\n"
            "If you did not ask for it, do nothing: your password stays as it is."
        )
        names = {"username": user.username, "link": code_address(letter.site, code)}
        if is_sent := send_letter(user, _("A new password for Rivetsite"), text % names):
            SignInCode.objects.filter(user=user).update(mailed_at=timezone.now())
    return is_sent
