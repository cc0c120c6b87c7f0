from rivetsite.lti.models import Course, Platform
from tests.access.table import ADMIN, EVERYONE, GROUP_STAFF, Row

ADMINS = ADMIN | {"foreign_admin"}
# An admin gets as far as being told that the platform's part of the address is missing.
REGISTERING = {"default": 403, "admin": 400, "foreign_admin": 400}


def furnish(world):
    urls = {name: f"http://127.0.0.1/{name}" for name in ("issuer", "login_url", "token_url", "keys_url")}
    world.lti_platform = Platform.objects.create(department=world.department, name="LMS", client_id="access", **urls)
    world.lti_course = Course.objects.create(
        platform=world.lti_platform, deployment_id="1", context_id="1", group=world.group
    )


ROWS = [
    Row("lti:login", EVERYONE, get=400, post=400),
    Row("lti:launch", EVERYONE, get=400, post=400),
    Row("lti:enter", EVERYONE, get=400, post=400),
    Row("lti:jwks", EVERYONE),
    Row("lti:register", EVERYONE, get=REGISTERING, post=REGISTERING),
    Row("lti:platforms", ADMINS, post=200, data=lambda world: {"invite": ""}),
    Row("lti:platform_new", ADMINS, post=200),
    Row("lti:platform", ADMIN, ("lti_platform",), post=302, data=lambda world: {"remove": ""}),
    Row("lti:course", GROUP_STAFF, ("lti_course",), post=302, data=lambda world: {"unlink": ""}),
]
