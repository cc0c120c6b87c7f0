import pytest
from django.conf import settings
from django.db import transaction
from django.test import Client

from tests.access.table import SIGNED_IN
from tests.access.world import build_world


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    """Built and signed in once, inside a transaction that is rolled back after the module's last test."""
    with django_db_blocker.unblock(), transaction.atomic():
        world = build_world()
        world.sessions = {}
        for role in SIGNED_IN:
            client = Client()
            client.force_login(getattr(world, role))
            world.sessions[role] = client.cookies[settings.SESSION_COOKIE_NAME].value
        yield world
        transaction.set_rollback(True)
