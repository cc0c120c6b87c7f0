"""Reading what a platform says. Any value may be missing, too long or of another type."""

import re
import unicodedata
from dataclasses import dataclass, replace
from typing import Any, Self

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from rivetsite.courses.rosters.names import is_name, split_name
from rivetsite.courses.rosters.order import lean
from rivetsite.lti.models import LONGEST_ID, LONGEST_URL

CORE = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/deep_linking_settings"
GRADES = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
ROSTER = "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"
_IN_COURSE = "http://purl.imsglobal.org/vocab/lis/v2/membership#"
_PATRONYMIC = re.compile(r"(.+) (\w+(?:вич|ьич|вна|чна))")


class Refusal(Exception):
    """The message is for the person, and names the cause."""

    def __init__(self, message: str, status: int = 400) -> None:
        super().__init__(message)
        self.status = status


class Stale(Refusal):
    """A new launch may succeed."""


class Misconfigured(Refusal):
    """The connection is at fault, so every launch will end alike."""


def part(data: Any, key: str) -> dict[str, Any]:
    value = data.get(key) if isinstance(data, dict) else None
    return value if isinstance(value, dict) else {}


def words(value: Any, limit: int) -> str:
    """For showing: on one line, and cut to the limit."""
    text = " ".join(value[: limit * 4].split()) if isinstance(value, str) else ""
    return "".join(char for char in text if unicodedata.category(char) not in ("Cc", "Cs"))[:limit]


def exact(value: Any, limit: int = LONGEST_ID) -> str:
    """For comparing: as it is, or blank. A cut identifier could be somebody else's."""
    text = str(value) if type(value) in (str, int) else ""
    return text if len(text) <= limit and text.isprintable() else ""


def _texts(value: Any) -> list[str]:
    return [text for each in value[:100] if (text := exact(each))] if isinstance(value, list) else []


def language_in(claims: dict[str, Any]) -> str:
    """Blank unless the site speaks it."""
    code = exact(part(claims, CORE + "launch_presentation").get("locale") or claims.get("locale"))[:2].lower()
    return code if code in dict(settings.LANGUAGES) else ""


def role_among(roles: Any) -> str:
    """Only a role in the course counts: Canvas calls whoever teaches anywhere an instructor of the institution."""
    names = {role.removeprefix(_IN_COURSE) for role in _texts(roles)}
    return "teacher" if "Instructor" in names else "student" if "Learner" in names else ""


@dataclass(frozen=True)
class Newcomer:
    """A person as the platform describes them."""

    subject: str
    role: str
    last_name: str
    first_name: str
    middle_name: str
    email: str
    id_number: str

    @classmethod
    def read(cls, data: dict[str, Any], subject: Any, roles: Any, id_number: Any) -> Self:
        last, first, middle = (words(data.get(f"{key}_name"), 150) for key in ("family", "given", "middle"))
        # Moodle sends no middle name, so Russian universities keep it with the given name.
        if not middle and (found := _PATRONYMIC.fullmatch(first)):
            first, middle = found.groups()
        if not (last or first):
            last = words(data.get("name"), 150)
            # Open edX sends only the whole name, in the order in which its owner typed it.
            if " " in last and is_name(last):
                last, first, middle = split_name(last, given_first=lean([(last, "")]) >= 0)
        try:
            validate_email(email := exact(data.get("email"), 254))
        except ValidationError:
            email = ""
        return cls(exact(subject), role_among(roles), last, first, middle, email, exact(id_number, 100))

    @property
    def name(self) -> str:
        return " ".join(filter(None, [self.last_name, self.first_name, self.middle_name])) or self.subject


@dataclass(frozen=True)
class Launch:
    """What the site uses of a verified launch."""

    person: Newcomer
    language: str
    deployment_id: str
    context_id: str
    course_title: str
    course_label: str
    link_id: str
    lab_id: int | None
    wants_frame: bool
    roster_url: str
    line_items_url: str
    line_item_url: str
    scopes: list[str]
    return_url: str
    """Where a chosen lab is posted. Blank unless this is deep linking."""
    return_data: Any
    takes_line_item: bool

    @classmethod
    def read(cls, claims: dict[str, Any]) -> Self:
        context, shown = part(claims, CORE + "context"), part(claims, CORE + "launch_presentation")
        grades, lab = part(claims, GRADES), exact(part(claims, CORE + "custom").get("lab"), 9)
        linking = part(claims, DEEP_LINKING) if claims.get(CORE + "message_type") == "LtiDeepLinkingRequest" else {}
        id_number = part(claims, CORE + "lis").get("person_sourcedid")
        return cls(
            person=Newcomer.read(claims, claims.get("sub"), claims.get(CORE + "roles"), id_number),
            language=language_in(claims),
            deployment_id=exact(claims.get(CORE + "deployment_id")),
            context_id=exact(context.get("id")),
            course_title=words(context.get("title"), 300),
            course_label=words(context.get("label"), 300),
            link_id=exact(part(claims, CORE + "resource_link").get("id")),
            lab_id=int(lab) if lab.isdecimal() else None,
            wants_frame=shown.get("document_target") in ("iframe", "frame", "embed"),
            roster_url=exact(part(claims, ROSTER).get("context_memberships_url"), LONGEST_URL),
            line_items_url=exact(grades.get("lineitems"), LONGEST_URL),
            line_item_url=exact(grades.get("lineitem"), LONGEST_URL),
            scopes=_texts(grades.get("scope")),
            return_url=exact(linking.get("deep_link_return_url"), 8 * LONGEST_URL),
            return_data=exact(linking.get("data"), 8 * LONGEST_URL) or None,
            takes_line_item=linking.get("accept_lineitem") is not False,
        )

    @classmethod
    def stored(cls, fields: dict[str, Any]) -> Self:
        return replace(cls(**fields), person=Newcomer(**fields["person"]))
