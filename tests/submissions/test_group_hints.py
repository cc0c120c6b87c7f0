"""Copies and slips in a small group that stretches wires."""

import io
import re

import pytest
from django.urls import reverse
from django.utils import translation
from openpyxl import load_workbook

from reports.graphs import draw_overlaid
from rivetsite.courses.pictures import store_picture
from rivetsite.submissions.drafts import Seen
from rivetsite.submissions.results.hints import hints_for
from rivetsite.submissions.results.statistics import far_out
from rivetsite.submissions.submitting import submit
from rivetsite.submissions.work import Work
from tests.factories import AllocationFactory, VariantFactory
from tests.submissions.bench_labs import Bench
from tests.submissions.handout_work import photo

WIRE = """# Wire
given: L | m | Length | 1.5 | 1…2
measure: d | mm | Diameter | 0.8 | 0.3…2
find: A = π·d²/4 | mm² | Area
table: Readings | 3…8
  measure: F | N | Load | 20; 40; 60; 80
  measure: Δl | mm | Extension | 0.3; 0.61; 0.89; 1.2
  find: σ = F/A | MPa | Stress
end
graph: F | Δl | Diagram
find: E = slope(F; Δl)·L/A | GPa | Modulus
photo: The rig
"""
COPIED = "0,28; 0,55; 0,83; 1,1"


@pytest.fixture
def bench(db):
    return Bench(WIRE)


def send(bench, column, d="0,80; 0,81", length="1,5", true="", colour=None, in_appendix=False):
    variant = VariantFactory(lab=bench.lab, tasks=[{"L": length, "Δl": true}])
    allocation = AllocationFactory(assignment=bench.assignment, variant=variant)
    work = Work(allocation, [{"d": d, "F": "20; 40; 60; 80", "Δl": column}])
    if colour:
        (place,) = [""] if in_appendix else work.photo_places(work.tasks[0])
        allocation.photos.create(place=place, picture_id=store_picture(photo(colour).read()))
    return submit(work, Seen(1, work.given_digest, 0, ""))[0]


def hints(attempt):
    with translation.override("en"):
        return hints_for(attempt)


def openings(texts):
    return [re.split(" is the same|:|,", text)[0] for text in texts]


def test_a_whole_matching_table_is_pointed_out_once(bench):
    first, _second = send(bench, COPIED), send(bench, COPIED)
    assert openings(hints(first)) == ["Every reading"]
    assert openings(hints(send(bench, COPIED, d="0,79"))) == ["The whole table (Load F"]


@pytest.mark.parametrize(("column", "true"), [("5; 10; 25; 50", ""), ("12; 14; 16; 18", ""), (COPIED, COPIED)])
def test_round_loads_and_true_sizes_are_no_copies(bench, column, true):
    send(bench, column, true=true)
    assert not hints(send(bench, column, true=true))


def test_the_same_photo_is_pointed_out_wherever_it_stands(bench):
    first = send(bench, COPIED, colour="teal")
    other = send(bench, "0,3; 0,6; 0,9; 1,2", colour="red")
    send(bench, "0,24; 0,48; 0,72; 0,96", colour="teal", in_appendix=True)
    assert (openings(hints(first)), list(hints(other))) == (["A photo"], [])


def test_a_gross_value_is_far_even_among_few_that_scatter_but_not_at_the_end_of_a_wide_range():
    assert far_out([0.24, 0.28, 0.35, 0.28, 2.3]) == far_out([2.4, 2.8, 3.5, 2.8, 0.35]) == {4}
    assert far_out([1, 2, 4, 8, 30]) == set()


def test_readings_and_the_final_result_come_first_and_the_rest_can_be_opened(bench, client):
    send(bench, "0,24; 0,48; 0,72; 0,96", "0,8", "1,2")
    send(bench, COPIED, length="1,4")
    send(bench, "0,35; 0,7; 1,04; 1,39", "0,81; 0,80; 0,79", "1,74")
    send(bench, COPIED, length="1,76")
    odd = send(bench, "2,3; 4,5; 6,7; 9", "0,79; 0,8; 1,8", "1,12")
    found = hints(odd)
    assert openings(found.main) == ["Diameter d", "Extension Δl", "Diameter d", "Modulus E"]
    assert openings(found.further) == ["Area A", "Stress σ"]
    client.force_login(bench.teacher)
    response = client.get(reverse("results:assignment", args=[bench.assignment.pk]))
    results = response.text
    for page in (results, client.get(reverse("submissions:review", args=[odd.pk])).text):
        assert re.search(r"<summary>Других выделяющихся значений: 2.</summary>\s*<ul[^>]*><li>Area A", page)
    labelled = re.findall(r'<b>(\d)</b>&nbsp;—&nbsp;<a href="([^"]+)"', results)
    assert reverse("submissions:review", args=[odd.pk]) in dict(labelled).values()
    (panel,) = response.context["panels"]
    (overlay,), entries = panel.overlays, panel.task.entries
    plain = draw_overlaid([each.meaning.graphs[0] for each in entries], range(len(labelled))).svg
    assert overlay.svg.count("<text") == plain.count("<text") + len(labelled)
    book = load_workbook(io.BytesIO(client.get(reverse("results:xlsx", args=[bench.assignment.pk])).content))
    assert any(re.search("Modulus E.*Area A.*Stress σ", row[4] or "") for row in book.active.values)
