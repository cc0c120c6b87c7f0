import pytest
from django.conf import settings
from django.utils import translation


@pytest.fixture(autouse=True)
def default_language():
    """A language activated by one test must not reach the next."""
    with translation.override(settings.LANGUAGE_CODE):
        yield
