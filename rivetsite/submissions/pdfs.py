"""Reports as files. An attempt's PDF is stored once; until then it can be made from the attempt at any time."""

import logging

from django.utils import translation
from django.utils.translation import pgettext

from reports.document import Report
from reports.pdf import render_pdf
from rivetsite.accounts.models import User
from rivetsite.courses.downloads import safe_name
from rivetsite.submissions.models import Attempt, StoredPdf

logger = logging.getLogger(__name__)


class RenderFailed(Exception):
    pass


def render(report: Report) -> bytes:
    """Slow: never call it inside a transaction."""
    try:
        return render_pdf(report)
    except Exception as error:
        logger.exception("A report could not be rendered")
        raise RenderFailed from error


def pdf_of(attempt: Attempt) -> bytes:
    """The stored file, rendered now if it is missing. Of racing renders the first is kept, and all return it."""
    stored = StoredPdf.objects.filter(attempt=attempt).first()
    if stored is None:
        content = render(attempt.report)
        stored, _created = StoredPdf.objects.get_or_create(attempt=attempt, defaults={"content": content})
    return bytes(stored.content)


def file_name(student: User, report: Report, attempt_number: int | None = None) -> str:
    """Such as Ёлкин_ПГС-21_ЛР2_попытка1.pdf, in the report's language; without a number, a draft's name."""
    page = report.title_page
    with translation.override(report.language):
        kind = pgettext("file name", "practical") if page.kind == "practical" else pgettext("file name", "lab")
        stage = pgettext("file name", "attempt") if attempt_number else pgettext("file name", "draft")
    who = student.last_name or student.username
    return safe_name(who, page.group, f"{kind}{page.number}", f"{stage}{attempt_number or ''}", extension="pdf")
