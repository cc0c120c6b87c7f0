import pytest
from django.urls import reverse

from rivetsite.courses.ready_labs import ready_labs, stock_bank
from tests.factories import AllocationFactory, GroupFactory
from tests.pages import form_with, pdf_text


@pytest.fixture
def renders():
    """These tests read real PDFs."""


@pytest.mark.parametrize("index", range(1, len(ready_labs())))
def test_a_lab_with_nothing_to_measure_goes_from_its_page_to_a_pdf(db, client, index):
    group = GroupFactory()
    lab = stock_bank(group.department)[index]
    allocation = AllocationFactory(assignment__lab=lab, assignment__group=group, variant=lab.variants.first())
    client.force_login(allocation.student)
    address = reverse("submissions:work", args=[allocation.pk])
    form = form_with(client.get(address), "attempt")
    assert not any(name.startswith("task") for name in form)
    client.post(
        address, form | {name: "Мой ответ." for name in form if name.startswith("reply")} | {"action": "submit"}
    )
    attempt = allocation.attempts.get()
    text = pdf_text(client.get(reverse("submissions:pdf", args=[attempt.pk])).content)
    assert f"Рисунок {len(lab.problems) + 1}.1" in text and "Измерено" not in text
    if lab.kind == "practical":
        assert [outcome["results"]["rivets_required"] for outcome in attempt.outcomes] == [4, 3]
        assert text.count("Мой ответ.") == 7
    client.force_login(allocation.assignment.teacher)
    assert "topic-link" in client.get(reverse("submissions:review", args=[attempt.pk])).text
