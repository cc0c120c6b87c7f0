import io
import random

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import translation
from openpyxl import load_workbook

from rivetsite.submissions import reviewing
from rivetsite.submissions.models import Attempt
from rivetsite.submissions.results.hints import hints_for, outlying
from rivetsite.submissions.results.statistics import Spread, far_out
from tests.factories import STANDARD_SPECIMEN, AllocationFactory
from tests.submissions.bench_labs import SPRING, Bench
from tests.submissions.factories import make_attempt

USUAL = (5.1, 5.2, 5.3, 5.4)


@pytest.fixture
def bench(db, client):
    bench = Bench()
    client.force_login(bench.teacher)
    return bench


def page(client, assignment, name="assignment"):
    return client.get(reverse(f"results:{name}", args=[assignment.pk]))


def outliers():
    return outlying(Attempt.objects.all())


def hints(attempt):
    with translation.override("en"):
        return [hint.replace("\u00a0", " ") for hint in hints_for(attempt)]


def test_the_spread_has_the_quartiles_that_a_spreadsheet_gives():
    assert Spread.of([10, 1, 4, 2]) == Spread(1, 1.75, 3, 5.5, 10)


@pytest.mark.parametrize(
    ("values", "far"),
    [
        ([5.1, 5.2, 5.3, 53], set()),
        ([5.1, 5.2, 5.3, 5.4, 53], {4}),
        ([0.53, 5.2, 5.3, 5.4, 53], {0, 4}),
        ([20, 20, 20, 20, 20.1], set()),
        ([20, 20, 20, 20, 25], {4}),
        ([0, 0, 0, 0, 0], set()),
        ([-5.1, -5.2, -5.3, -5.4, 5.3], {4}),
    ],
)
def test_the_rule_holds_with_five_values_and_with_no_spread(values, far):
    assert far_out(values) == far


@pytest.mark.parametrize("size", [5, 10, 30])
def test_honest_scatter_rarely_gives_an_outlier_and_a_slipped_comma_nearly_always_does(size):
    draw = random.Random(size)
    groups = [[draw.gauss(100, 5) for _ in range(size)] for _ in range(500)]
    assert sum(bool(far_out(group)) for group in groups) <= 15
    assert sum(0 in far_out([10 * group[0], *group[1:]]) for group in groups) >= 490


def test_an_early_report_stops_being_clean_once_the_group_shows_it_to_be_an_outlier(bench, client):
    odd, *usual = bench.forces(9.5, *USUAL[:3])
    assert odd in client.get("/").context["clean"]
    usual += bench.forces(USUAL[3])
    assert client.get("/").context["clean"] == list(client.get("/", {"show": "clean"}).context["page"]) == usual
    assert list(client.get("/", {"show": "unclean"}).context["page"]) == [odd]
    assert hints(odd)[0] == "Breaking force F: 9.5 kN stands apart from the median, 5.3 kN (students compared: 5)."
    assert reviewing.suggested_grade(odd, "five") is None
    listed = [f"{each.pk}:0" for each in (odd, *usual)]
    client.post(reverse("submissions:accept_clean"), {"grade": "5", "attempt": listed})
    assert list(Attempt.objects.filter(state="submitted")) == [odd]


@pytest.mark.parametrize(
    ("variant", "typed"),
    [({"P": "40"}, {"λ": "20; 40; 60"}), ({"wire": "bronze"}, {"F": "2.1"}), ({"d": "5"}, {"d": "5", "F": "21"})],
)
def test_another_load_material_or_true_size_makes_no_outlier(bench, variant, typed):
    bench.forces(*USUAL, 5.3, variant={"d": "2.5"})
    bench.submit({"d": "2.5"} | variant, **typed)
    assert outliers() == set()
    same_variant = bench.submit({"d": "2.5"}, **typed)
    assert outliers() == {same_variant.pk}


def test_an_outlier_is_found_within_its_material_where_the_whole_group_would_hide_it(bench):
    bench.forces(2.0, 2.1, 2.2, 2.1, 2.0, variant={"wire": "bronze"})
    odd, *_ = bench.forces(2.1, *USUAL)
    assert outliers() == {odd.pk}


def test_a_deviation_from_theory_is_compared_though_every_variant_differs(db):
    bench = Bench(SPRING + "find: F_t = 100·P | kN | Theory\ncompare: F; F_t | Agreement | 10\n")
    for load, force in [(10, 1.02), (20, 2.06), (40, 3.96), (60, 6.1)]:
        bench.submit({"P": str(load)}, F=str(force))
    odd = bench.submit({"P": "100"}, F="6")
    assert outliers() == {odd.pk}
    assert "40 % stands apart from the median, 2 %" in hints(odd)[0]


def test_one_wrong_cell_is_named_by_its_row(bench):
    bench.forces(*USUAL)
    assert hints(bench.submit(λ="5; 100; 15"))[0].startswith("Extension λ, row 2: 100 mm")


def test_absurd_readings_are_outliers_and_break_no_page(bench, client):
    bench.forces(*USUAL)
    odd = bench.submit(λ="1e14; -1e14; 1e-30")
    assert outliers() == {odd.pk}
    assert page(client, bench.assignment).status_code == page(client, bench.assignment, "xlsx").status_code == 200


def test_repeated_readings_count_as_their_mean(bench):
    bench.forces(*USUAL)
    assert hints(bench.submit(F="9; 10; 11"))[0].startswith("Breaking force F: 10 kN")


def test_only_the_latest_attempt_counts_and_an_earlier_one_keeps_its_hint(bench, client):
    odd, *_ = bench.forces(53, *USUAL)
    reviewing.send_back(odd, bench.teacher, "Проверьте запятую.")
    assert hints(bench.send(odd.allocation, F="5.25")) == [] != hints(odd)
    force = page(client, bench.assignment).context["panels"][0].reading_plots[1]
    assert force.spread == Spread(5.1, 5.2, 5.25, 5.3, 5.4)


def test_identical_readings_are_pointed_out_only_when_they_have_enough_digits(bench):
    round_one, _ = bench.forces(5.3, 5.3)
    first, second = (bench.submit(name=name, d="2.52", λ="5.13; 10.4; 15.2") for name in ("Ким", "Ли"))
    assert hints(round_one) == []
    assert hints(first) == [f"Every reading is the same as that of: {second.allocation.student.full_name}."]
    assert "The column “Extension λ” is the same as that of: Ким" in hints(bench.submit(λ="5,13; 10,4; 15,20"))[0]


def test_true_sizes_are_neither_copies_nor_outliers_and_the_queue_reads_no_group_for_them(allocation, teacher):
    assignment = allocation.assignment
    attempts = [make_attempt(AllocationFactory(assignment=assignment), d="20,1") for _ in range(5)]
    heavy = AllocationFactory(assignment=assignment, variant__tasks=[STANDARD_SPECIMEN | {"gusset_width": "600"}])
    attempts.append(make_attempt(heavy, gusset_width="600"))
    assert not any(map(hints, attempts))
    with CaptureQueriesContext(connection) as queries:
        assert outliers() == set()
    assert len(queries) == 1
    assert page(teacher, assignment).context["panels"][0].result_plots


def test_revisions_share_a_plot_unless_the_unit_has_changed(bench, client):
    bench.forces(5.1, 5.2)
    bench.revise(SPRING.replace("kN | Breaking force | 5.3 | 0.1…200", "N | Breaking force | 5300"))
    bench.forces(5300)
    plots = page(client, bench.assignment).context["panels"][0].reading_plots
    found = {(plot.sample.measure.key, plot.sample.measure.unit): len(plot.dots) for plot in plots}
    assert found == {("d", "мм"): 3, ("F", "кН"): 2, ("F", "Н"): 1, ("λ", "мм"): 3}


def test_a_problem_that_is_gone_still_shows_its_stored_numbers(allocation, teacher):
    attempt = make_attempt(allocation)
    attempt.report_data["tasks"][0]["problem"] = "gone"
    attempt.save()
    plots = page(teacher, allocation.assignment).context["panels"][0].reading_plots
    assert {plot.sample.measure.key: plot.spread.median for plot in plots}["d"] == 20
    assert page(teacher, allocation.assignment, "xlsx").status_code == teacher.get("/").status_code == 200


def test_the_workbook_has_real_numbers_and_keeps_text_as_text(bench, client):
    bench.submit(name="=1+1", d="2", F="3,14159")
    head, row = load_workbook(io.BytesIO(page(client, bench.assignment, "xlsx").content)).active.rows
    cells = {title.value: cell for title, cell in zip(head, row, strict=True)}
    assert (row[0].value[:4], row[0].data_type) == ("=1+1", "s")
    assert cells["Strength σ, МПа"].value == pytest.approx(1000, rel=1e-5)
    assert (cells["Extension λ, мм, строка 3"].value, cells["Wire"].value) == (15, "steel")


def test_the_number_of_queries_does_not_grow_with_the_group(bench, client):
    def count():
        with CaptureQueriesContext(connection) as queries:
            page(client, bench.assignment), page(client, bench.assignment, "xlsx"), client.get("/")
        return len(queries)

    bench.forces(5.2)
    few = count()
    bench.forces(53, *USUAL, λ="5.13; 10.4; 15.2")
    assert count() == few
