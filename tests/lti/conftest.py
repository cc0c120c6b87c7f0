import pytest

from tests.lti import visits
from tests.lti.platform import SmallPlatform


@pytest.fixture
def lms():
    platform = SmallPlatform(site_keys={})
    yield platform
    platform.stop()


@pytest.fixture
def connected(db, lms):
    return visits.furnish(lms)


@pytest.fixture
def linked(connected):
    return visits.link_course(connected)


@pytest.fixture
def visitor():
    return visits.browser()
