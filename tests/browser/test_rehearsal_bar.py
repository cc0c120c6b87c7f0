from django.urls import reverse

from tests.submissions.bench_labs import Bench


def test_on_a_phone_the_bar_of_the_students_view_does_not_cover_the_field_in_use(page, sign_in):
    bench = Bench()
    page.set_viewport_size({"width": 375, "height": 500})
    sign_in(page, bench.teacher)
    page.goto(reverse("rehearsal:lab", args=[bench.lab.pk]))
    field = page.locator("[name=task0-d]").first
    field.focus()
    # A phone's keyboard leaves the field at the very bottom of what is in sight.
    field.evaluate("field => scrollBy(0, field.getBoundingClientRect().bottom - innerHeight + 10)")
    box, bar = field.bounding_box(), page.locator(".save-bar").bounding_box()
    assert bar["y"] >= box["y"] + box["height"]
