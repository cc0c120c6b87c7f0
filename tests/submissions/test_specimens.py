import re

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from calculations.problems import all_problems
from reports.drawings import draw_printed, draw_specimen, has_specimen
from rivetsite.courses.models import Allocation
from rivetsite.courses.printouts import task_sheet_parts
from rivetsite.submissions.specimens import true_tasks
from tests.calculations.support import solve
from tests.courses.forms import settings_form
from tests.factories import MEASURED, STANDARD_SPECIMEN, AllocationFactory, AssignmentFactory
from tests.pages import pdf_text
from tests.reports.test_drawings import circles
from tests.submissions.conftest import Tab

ODD = {"d": "19.7", "pitch": "63.9", "gusset_thickness": "10.6", "gusset_width": "417"}
AGAIN = "Измерьте ещё раз"


def allocation_with(specimen, **options):
    return AllocationFactory(assignment__specimen=specimen, variant__tasks=[STANDARD_SPECIMEN | ODD], **options)


def test_no_true_size_stands_in_the_page_or_on_the_task_sheet(db):
    allocation = allocation_with("browser", assignment__lab__measured=False)
    for page in (Tab(allocation).text, *task_sheet_parts(allocation.assignment)):
        without_outlines = re.sub(r"<svg.*?</svg>", lambda found: strip_tags(found[0]), page, flags=re.DOTALL)
        assert not any(re.search(rf"\b{size.replace('.', '[.,]')}\b", without_outlines) for size in ODD.values())


@pytest.mark.parametrize(
    ("specimen", "options", "d", "width", "asked"),
    [
        ("browser", {}, "19,8", "421", 0),
        ("browser", {}, "20", "422", 2),
        ("browser", {"assignment__measuring_tolerance": 0}, "19,8", "417,5", 0),
        ("paper", {}, "19,9", "417", 0),
        ("real", {}, "25", "300", 0),
        ("real", {"assignment__remeasure": True}, "25", "300", 2),
    ],
)
def test_a_size_out_of_tolerance_is_to_be_measured_again_without_its_value(db, specimen, options, d, width, asked):
    html = Tab(allocation_with(specimen, **options)).autosave(**ODD | {"d": d, "gusset_width": width}).json()["html"]
    assert html.count(AGAIN) == asked and "19,7" not in strip_tags(html)


def test_scattered_sizes_repeat_stay_readable_and_are_what_the_review_compares_with(db):
    assignment = AssignmentFactory(specimen="browser", scatter=True)
    allocations = [AllocationFactory(assignment=assignment, seed=seed) for seed in range(8)]
    specimens = [true_tasks(each)[0].reading.values for each in allocations]
    assert len({repr(each) for each in specimens}) == 8
    assert specimens[0] == true_tasks(Allocation.objects.get(seed=0))[0].reading.values
    for sizes in specimens:
        assert all(abs(sizes[key] / float(nominal) - 1) < 0.0151 for key, nominal in MEASURED.items())
        assert sizes["n"] == 12 and sizes["gusset_width"] % 1 == 0 and round(sizes["d"], 1) == sizes["d"]
    Tab(allocations[0]).press("submit", **{key: str(specimens[0][key]) for key in MEASURED})
    attempt = allocations[0].attempts.get()
    assert attempt.deviations == [] and float(attempt.variant_tasks[0]["pitch"]) == specimens[0]["pitch"]


def test_the_printed_drawing_is_at_the_scale_that_it_states(db):
    allocation = allocation_with("paper")
    text = pdf_text(Tab(allocation).client.get(reverse("submissions:printed_specimen", args=[allocation.pk])).content)
    assert "Масштаб 1:2,5" in text and "100 мм" in text and "417" not in text
    (plan, _keys), _section = draw_printed(solve("truss-gusset", **ODD))
    rows = sorted({centre.real for centre, _radius in circles(plan)})
    assert rows[1] - rows[0] == pytest.approx(63.9 / 2.5, abs=0.02)
    assert (
        f'width="{plan.width:.2f}mm"' in plan.svg
        and re.search(r'viewBox="\S+ \S+ (\S+)', plan.svg)[1] == f"{plan.width:.2f}"
    )


@pytest.mark.parametrize(
    "problem", [each for each in all_problems() if has_specimen(each.key)], ids=lambda each: each.key
)
def test_a_specimen_points_at_each_size_and_does_not_depend_on_the_answer(problem):
    values = problem.read(problem.example).values
    light, heavy = (
        draw_specimen(problem.solve(values | {"force": values["force"] * share}), "").svg for share in (1, 2)
    )
    assert light == heavy and "=" not in strip_tags(light)
    assert {item.key for item in problem.measured if not item.whole} <= set(re.findall(r'data-input="(\w+)"', light))


def test_the_teacher_grants_a_read_out_and_cannot_pick_a_specimen_that_the_lab_lacks(teacher, allocation):
    assignment = allocation.assignment
    address = reverse("courses:assignment_settings", args=[assignment.pk])
    teacher.post(address, settings_form(assignment.teacher, specimen="browser"))
    assert "data-digital" not in Tab(allocation).text
    teacher.post(address, settings_form(assignment.teacher, specimen="browser", digital_readout=allocation.pk))
    assert "data-digital" in Tab(allocation).text
    assignment.lab.problems = ["glue-lap"]
    assignment.lab.save()
    assert (
        "specimen" in teacher.post(address, settings_form(assignment.teacher, specimen="paper")).context["form"].errors
    )
