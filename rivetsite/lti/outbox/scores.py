"""What a platform is told about a grade, and at which address."""

from datetime import datetime
from typing import Any
from urllib.parse import urlencode, urlsplit

from django.utils.translation import gettext as _

from rivetsite.courses.grading import Grade
from rivetsite.lti.calls import CallFailed, call_service
from rivetsite.lti.models import ResourceLink
from rivetsite.submissions.grades.standings import Stage, Standing

_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/"
SCORE_SCOPE = _SCOPE + "score"
LISTING_SCOPES = (_SCOPE + "lineitem.readonly", _SCOPE + "lineitem")


class Undelivered(CallFailed):
    """Adds the kinds scope, column and fault."""

    def __str__(self) -> str:
        own = {
            "scope": _("The platform does not let this activity send grades. Allow it there, then open the activity."),
            "column": _("The activity has no grade column on the platform. Give it one, then open the activity."),
            "fault": _("This site failed to send the grade. The cause is in its log."),
        }
        return own.get(self.kind) or super().__str__()


def fingerprint(link: ResourceLink, grade: Grade | None) -> str:
    return f"{grade.value:g}/{grade.maximum:g} {link.line_item_url}" if grade else ""


def score_of(standing: Standing, subject: str, stamp: datetime) -> dict[str, Any]:
    """One without `scoreGiven` clears the cell."""
    score: dict[str, Any] = {
        "userId": subject,
        "timestamp": stamp.isoformat(timespec="milliseconds"),
        # Otherwise Canvas counts each score as one more attempt, made when the teacher graded it.
        "https://canvas.instructure.com/lti/submission": {"new_submission": False},
    }
    if grade := standing.grade:
        score |= {"scoreGiven": grade.value, "scoreMaximum": grade.maximum}
        return score | {"activityProgress": "Completed", "gradingProgress": "FullyGraded"}
    if standing.stage in (Stage.WAITING, Stage.DEFENCE):
        return score | {"activityProgress": "Submitted", "gradingProgress": "PendingManual"}
    return score | {"activityProgress": "Initialized", "gradingProgress": "NotReady"}


def scores_url(link: ResourceLink) -> str:
    """Raises CallFailed. Moodle's line items have a query, which must stay after the path."""
    if SCORE_SCOPE not in link.scopes:
        raise Undelivered("scope")
    parts = urlsplit(link.line_item_url or _find_line_item(link))
    return parts._replace(path=parts.path.rstrip("/") + "/scores").geturl()


def post_score(link: ResourceLink, url: str, score: dict[str, Any]) -> None:
    media_type = "application/vnd.ims.lis.v1.score+json"
    try:
        call_service(link.course.platform, [SCORE_SCOPE], url, method="POST", body=score, content_type=media_type)
    except CallFailed as error:
        # An answer that is not JSON may be a proxy's or a maintenance page, unless it says that something was made.
        if not (error.kind == "unreadable" and error.status in (201, 202)):
            raise


def _find_line_item(link: ResourceLink) -> str:
    """A launch names no line item where the activity has none, or several."""
    course, scopes = link.course, [scope for scope in LISTING_SCOPES if scope in link.scopes]
    if not (scopes and course.line_items_url):
        raise Undelivered("column")
    parts = urlsplit(course.line_items_url)
    query = "&".join(filter(None, [parts.query, urlencode({"resource_link_id": link.link_id})]))
    media_type = "application/vnd.ims.lis.v2.lineitemcontainer+json"
    listed = call_service(course.platform, scopes[:1], parts._replace(query=query).geturl(), accept=media_type).body
    items = [each for each in listed if isinstance(each, dict)] if isinstance(listed, list) else []
    items = [each for each in items if each.get("resourceLinkId") == link.link_id]
    items = [each for each in items if each.get("resourceId") == f"lab-{link.assignment.lab_id}"] or items
    if len(items) != 1 or not isinstance(url := items[0].get("id"), str):
        raise Undelivered("column")
    return url
