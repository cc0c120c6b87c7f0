"""What a student has not seen yet: on their home page, and by e-mail where mail is set up."""

from collections.abc import Iterable

from django.conf import settings
from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from rivetsite.accounts.mail import queue_letter, send_next
from rivetsite.accounts.prepared import PreparedValues
from rivetsite.courses.models import Allocation, News

_KINDS = PreparedValues(lambda work: News.objects.filter(allocation=work).values_list("kind"))


def announce(allocations: Iterable[Allocation], kind: News.Kind, *, to_partners: bool = True) -> None:
    """News of a team's report goes to every member."""
    allocations = list(allocations)
    if to_partners and (holders := [each for each in allocations if each.team_id]):
        allocations = list(dict.fromkeys([*allocations, *Allocation.objects.filter(holder__in=holders)]))
    News.objects.filter(allocation__in=allocations, kind=kind).delete()
    News.objects.bulk_create(News(allocation=each, kind=kind, to_mail=settings.MAIL) for each in allocations)


def mark_seen(allocation: Allocation) -> set[str]:
    """Returns the kinds of news that there were."""
    # Asking first spares most page views a write.
    if kinds := set(_KINDS.flat(allocation.pk)):
        allocation.news.all().delete()
    return kinds


def mail_news(most: int | None = None) -> int:
    """Turns news into letters, and tries as many as it has queued. Returns how many were due."""
    due = News.objects.filter(to_mail=True).select_related("allocation__student", "allocation__assignment__lab")
    batch = list(due.order_by("pk")[:most])
    for news in batch:
        _queue(news)
        send_next()
    return len(batch)


@transaction.atomic
def _queue(news: News) -> None:
    student, assignment = news.allocation.student, news.allocation.assignment
    claimed = News.objects.filter(pk=news.pk, to_mail=True).update(to_mail=False)
    if claimed and student.email and student.is_active and not student.is_demo:
        with translation.override(student.language or assignment.language):
            subject = f"{news.get_kind_display()}: {assignment.lab.heading}"
            more = _("The details are on the site: %(link)s") % {"link": f"{settings.SITE_URL}/"}
            queue_letter(student, subject, f"{assignment.lab}\n{news.get_kind_display()}.\n\n{more}")
