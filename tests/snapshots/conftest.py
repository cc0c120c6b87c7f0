import pytest

import rivetsite.urls  # noqa: F401  # A module first imported under a patch would keep the patched function.
from rivetsite.submissions.drafts import Seen
from rivetsite.submissions.submitting import submit
from rivetsite.submissions.work import Work
from tests.factories import MEASURED, AllocationFactory


@pytest.fixture
def printed_as_html(monkeypatch):
    """A "PDF" is then the HTML that the renderer would have been given."""
    monkeypatch.setattr("reports.pdf.html_to_pdf", str.encode)


@pytest.fixture
def own_calculation(db):
    """One answer is right; the other has one shear plane in place of two."""
    answers = {"gusset_bearing_stress": "208,3", "shear_stress": "132,6"}
    work = Work(AllocationFactory(assignment__self_calculation=True), [MEASURED], "Прочно.", typed_answers=[answers])
    return submit(work, Seen(1, work.given_digest, 0, ""))[0]
