from django.urls import reverse

from rivetsite.courses import grid
from tests.factories import AllocationFactory, VariantFactory


def test_turning_the_page_saves_and_enter_stays_on_it(page, sign_in, assert_accessible, monkeypatch):
    monkeypatch.setattr(grid, "PAGE_ROWS", 2)
    assignment = AllocationFactory().assignment
    for number in range(11, 15):
        VariantFactory(lab=assignment.lab, owner=assignment.teacher, number=number)
    sign_in(page, assignment.teacher)
    page.goto(reverse("courses:grid", args=[assignment.lab_id]))
    assert_accessible(page)
    page.fill("[name=r0-number]", "10")
    page.click("[name=turn_to][value='2']")
    page.wait_for_url("**?page=2")
    page.fill("[name=r1-number]", "20")
    with page.expect_navigation():
        page.press("[name=r1-number]", "Enter")
    assert page.url.endswith("?page=2")
    assert sorted(assignment.teacher.own_variants.values_list("number", flat=True)) == [10, 12, 13, 20]
