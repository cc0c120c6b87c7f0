from django.urls import reverse

from rivetsite.courses.models import Record, Variant
from rivetsite.submissions.models import Attempt, Snapshot
from rivetsite.submissions.rechecking.judging import recheck_waiting
from tests.factories import GIVEN, MEASURED, AllocationFactory, StudentFactory, VariantFactory
from tests.submissions.conftest import Tab
from tests.submissions.handout_work import publish
from tests.term.specimens.conftest import fields, text_of

WIDER = MEASURED | {"gusset_width": "437"}


def on_one_specimen(term, sizes=MEASURED):
    return term.add(1, sizes), term.generate(failing=0)


def with_typed_variant(term):
    student = StudentFactory(department=term.lab.department, language="en")
    return AllocationFactory(
        assignment=term.assignment, student=student, variant=VariantFactory(lab=term.lab, owner=term.assignment.teacher)
    )


def edit(term, variant, **changes):
    form = {"number": variant.number, "revision": Variant.objects.get(pk=variant.pk).revision}
    page = term.teacher.post(
        reverse("courses:variant_edit", args=[variant.pk]), form | fields(GIVEN | MEASURED | changes)
    )
    assert page.status_code == 302


def test_correcting_a_specimen_corrects_each_of_its_variants_on_the_record(term):
    term = term(4)
    first, _second = term.add(1, MEASURED), term.add(2, MEASURED)
    term.generate()
    assert "Variants corrected: 2." in text_of(term.correct(first, WIDER))
    assert [each.tasks[0]["gusset_width"] for each in term.lab.variants.all()] == ["437", "400", "437", "400"]
    records = Record.objects.filter(what="0/truss-gusset/gusset_width").values_list("variant_number", "old", "new")
    assert sorted(records) == [(1, "400", "437"), (3, "400", "437")]


def test_a_stale_or_unfit_correction_changes_nothing(term):
    term = term(2)
    piece, _works = on_one_specimen(term, MEASURED | {"channel": "16У"})
    term.correct(piece, WIDER)
    stale = term.correct(piece, MEASURED | {"d": "18"}, revision=1)
    assert stale.status_code == 409
    assert "437" in text_of(stale)
    assert "do not suit variant 1" in text_of(term.correct(piece, WIDER | {"d": "55", "pitch": "170"}))
    assert all(WIDER.items() <= each.tasks[0].items() for each in term.lab.variants.all())


def test_waiting_reports_are_judged_against_the_corrected_size(term):
    term = term(2)
    piece, (first, second) = on_one_specimen(term)
    copied, careful = term.submit(first), term.submit(second, WIDER)
    assert term.queue().context["clean"] == [copied]
    frozen = list(Snapshot.objects.values_list("content", "attempt__report_data", "attempt__variant_tasks"))
    term.correct(piece, WIDER)
    assert term.queue().context["clean"] == [careful]
    assert list(term.queue(show="unclean").context["page"]) == [copied]
    assert text_of(term.queue()).count("variant corrected") == 2
    assert "400 mm → 437 mm" in term.review(copied)
    assert "400 mm 437 mm (corrected) −37 mm (−8.5 %)" in term.review(copied)
    assert "437 mm 437 mm (corrected) none" in term.review(careful)
    assert term.accept_in_bulk([copied, careful]) == ["submitted", "accepted"]
    assert list(Snapshot.objects.values_list("content", "attempt__report_data", "attempt__variant_tasks")) == frozen


def test_a_correction_that_is_taken_back_leaves_no_trace_on_the_report(term):
    term = term(1)
    piece, (work,) = on_one_specimen(term)
    attempt = term.submit(work)
    term.correct(piece, WIDER)
    term.correct(piece, MEASURED)
    assert term.queue().context["clean"] == [attempt]
    assert "corrected" not in term.review(attempt) + term.work_page(work)


def test_a_report_on_an_earlier_load_is_not_accepted_in_bulk_and_the_student_sees_both_loads(term):
    term = term(0)
    work = with_typed_variant(term)
    attempt = term.submit(work)
    edit(term, work.variant, force="450")
    assert term.accept_in_bulk([attempt]) == ["submitted"]
    assert "The report is calculated with the earlier value." in term.review(attempt)
    assert "500 kN → 450 kN" in term.work_page(work)


def test_the_student_learns_which_size_was_corrected_but_not_its_value(term):
    term = term(2)
    piece, (sent, unsent) = on_one_specimen(term, MEASURED | {"gusset_width": "413"})
    term.submit(sent)
    term.correct(piece, WIDER)
    for page in map(term.work_page, (sent, unsent)):
        assert "width" in page.split("corrected your variant:")[1].split("the true size was corrected")[0]
        assert "437" not in page
        assert "413" not in page


def test_a_size_that_was_drawn_on_the_screen_is_judged_as_it_was_drawn(term):
    term = term(0, specimen="browser")
    work = with_typed_variant(term)
    attempt = term.submit(work)
    edit(term, work.variant, gusset_width="437")
    assert term.queue().context["clean"] == [attempt]
    assert "corrected" not in term.work_page(work)


def test_an_upgrade_rechecks_reports_whose_variant_was_corrected_before_it(term):
    term = term(0)
    work = with_typed_variant(term)
    term.submit(work)
    edit(term, work.variant, gusset_width="437")
    Attempt.objects.update(recheck={}, deviations=[], clean_work=True)
    recheck_waiting()
    assert Attempt.objects.values_list("deviations", "clean_work").get() == ([[0, "gusset_width"]], False)


def test_the_median_of_each_specimen_stands_in_for_its_unknown_sizes(term):
    term = term(6)
    term.add(1, {})
    term.add(2, {"d": "18"})
    works = term.generate()
    ones, twos = works[::2], works[1::2]
    early = [term.submit(work, MEASURED | {"d": d}) for work, d in zip(ones, ("20.1", "19"), strict=False)]
    others = [term.submit(work, MEASURED | {"d": "18", "pitch": "70"}) for work in twos]
    assert text_of(term.queue()).count("no median yet") == 2
    assert term.queue().context["clean"] == others
    last = term.submit(ones[2])
    assert term.queue().context["clean"] == [early[0], *others, last]
    assert "19 mm 20 mm (median of 3) −1 mm" in term.review(early[1])
    assert "median" not in term.work_page(ones[1])


def test_a_student_who_calculates_has_the_answer_fields_before_measuring_an_unknown_specimen(term):
    term = term(1, self_calculation=True)
    _piece, (work,) = on_one_specimen(term, {})
    assert 'name="task0-answer-' in Tab(work).text
    assert term.teacher.get(reverse("courses:variant", args=[work.variant_id])).status_code == 200


def test_unknown_sizes_cannot_be_drawn_on_the_screen(term):
    term = term(1)
    on_one_specimen(term, {})
    page = term.teacher.post(reverse("courses:assignment_settings", args=[term.assignment.pk]), {"specimen": "browser"})
    assert "specimens with unknown sizes" in text_of(page)


BAR = """# A bar in tension
given: F | kN | Load | 10 | 5…30
measure: d | mm | Diameter | 12 | 5…30
measure: l | mm | Length | 100 | 50…300
measure: Δl | mm | Elongation | 0.04 | 0…5
find: σ = 4·F/(π·d²) | MPa | Stress
find: ε = Δl/l | | Strain
"""


def test_a_handouts_specimen_has_known_sizes_unknown_ones_and_readings_that_are_not_sizes(term):
    term = term(3)
    term.lab.problems = [publish(term.lab.department, BAR)]
    term.lab.save()
    piece = term.add(5, {"d": "14", "l": "?"})
    works = term.generate()
    assert len({work.variant.tasks[0]["F"] for work in works}) == 3
    assert "Take specimen No. 5." in term.work_page(works[0])
    readings = [("120", "0.03"), ("120.2", "0.05"), ("126", "0.09")]
    sent = [
        term.submit(work, {"d": "15", "l": length, "Δl": gain})
        for work, (length, gain) in zip(works, readings, strict=True)
    ]
    term.correct(piece, {"d": "15", "l": "?"})
    assert [Attempt.objects.get(pk=each.pk).deviations for each in sent] == [[], [], [[0, "l"]]]
    assert "120.2 mm (median of 3)" in term.review(sent[2])
