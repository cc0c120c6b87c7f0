"""A department with a connected platform, and a browser's steps through a launch."""

from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

from django.contrib.auth import get_user
from django.test import Client

from rivetsite.lti.keys import current_key
from rivetsite.lti.models import Course, Platform
from tests import factories
from tests.lti.platform import CLIENT_ID, DEPLOYMENT, INSTRUCTOR, person

TEACHER = person("t1", "Орлова", "Вера", INSTRUCTOR)
NINA = person("s1", "Лаптева", "Нина Олеговна", email="nina@example.org")
LEV = person("s2", "Зайцев", "Лев")
PETR = person("s3", "Елкин", "Петр")


def browser():
    client = Client(enforce_csrf_checks=True)
    client.cookies["django_language"] = "en"
    return client


def connect(lms, department, client_id=CLIENT_ID):
    urls = {"login_url": f"{lms.url}/auth", "token_url": f"{lms.url}/token", "keys_url": f"{lms.url}/keys"}
    platform = Platform.objects.create(
        department=department, name="Moodle", issuer=lms.url, client_id=client_id, **urls
    )
    platform.deployments.create(deployment_id=DEPLOYMENT)
    current_key(department)
    lms.site_keys = Client().get("/lti/jwks/", {"department": department.pk}).json()
    return platform


def furnish(lms):
    department = factories.DepartmentFactory()
    lab = factories.LabFactory(department=department)
    factories.VariantFactory.create_batch(2, lab=lab)
    return SimpleNamespace(department=department, lab=lab, platform=connect(lms, department))


def link_course(site):
    site.assignment = factories.AssignmentFactory(lab=site.lab, group__department=site.department)
    site.group, site.teacher = site.assignment.group, site.assignment.teacher
    site.course = Course.objects.create(
        platform=site.platform,
        deployment_id=DEPLOYMENT,
        context_id="course-5",
        group=site.group,
        roster_url=f"{site.platform.issuer}/members",
    )
    return site


def signed_form(client, lms, claims, client_id=CLIENT_ID, **signing):
    asked = {"iss": lms.url, "client_id": client_id, "login_hint": "hint"}
    query = dict(parse_qsl(urlsplit(client.post("/lti/login/", asked).url).query))
    return {"state": query["state"], "id_token": lms.token(claims, query["nonce"], **signing)}


def launch(client, lms, claims, frame=False, **more):
    """The last answer of the LTI pages."""
    headers = {"Sec-Fetch-Dest": "iframe" if frame else "document"}
    response = client.post("/lti/launch/", signed_form(client, lms, claims, **more), headers=headers)
    return client.get(response.url, headers=headers) if response.status_code == 303 else response


def press(client, page, step="", **fields):
    return client.post("/lti/enter/", {"ticket": page.context["ticket"], "step": step, **fields})


def signed_in(client):
    user = get_user(client)
    return user if user.is_authenticated else None
