import pytest
from django.conf import settings
from django.utils import translation

# They need Java and other browsers; .ci/proofs runs them.
collect_ignore = ["proofs"]


@pytest.fixture(autouse=True)
def default_language():
    """A language activated by one test must not reach the next."""
    with translation.override(settings.LANGUAGE_CODE):
        yield
