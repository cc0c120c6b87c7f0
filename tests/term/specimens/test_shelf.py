from collections import Counter

import pypdfium2
import pytest
from django.urls import reverse

from reports.html import report_html
from rivetsite.courses.models import Piece, Variant
from rivetsite.courses.printouts import answer_key_parts, task_sheet_parts
from tests.factories import GIVEN, MEASURED, LabFactory, VariantFactory
from tests.term.specimens.conftest import fields, text_of

SIX = [
    MEASURED,
    MEASURED | {"d": "18", "pitch": "55"},
    MEASURED | {"d": "16", "n": "15", "pitch": "50"},
    MEASURED | {"d": "22", "n": "9", "pitch": "70"},
    MEASURED | {"gusset_thickness": "12", "gusset_width": "380", "channel": "20У"},
    # Its pitch is under three diameters, which the generator would never draw.
    MEASURED | {"pitch": "52"},
]


def test_six_specimens_serve_thirty_variants_that_differ_in_load(term):
    term = term(30)
    for number, sizes in enumerate(SIX, 1):
        term.add(number, sizes)
    works = term.generate()
    assert [work.variant.piece.number for work in works] == [1, 2, 3, 4, 5, 6] * 5
    for work in works:
        assert SIX[work.variant.piece.number - 1].items() <= work.variant.tasks[0].items()
    assert set(Counter((work.variant.piece_id, work.variant.tasks[0]["force"]) for work in works).values()) == {1}
    assert term.assignment.specimen == "real"


def test_the_student_is_told_which_to_take_on_the_page_the_sheet_and_the_report(term):
    term = term(1)
    term.add(17, MEASURED | {"gusset_width": "413"})
    (work,) = term.generate()
    page, (sheet,) = term.work_page(work), task_sheet_parts(term.assignment)
    assert "Take specimen No. 17." in page
    assert "Take specimen No. 17." in sheet
    assert "413" not in page
    assert "specimen No. 17" in answer_key_parts(term.assignment)[0]
    assert "specimen No. 17" in report_html(term.submit(work).report)


def test_labels_carry_numbers_and_notes_but_no_sizes(term):
    term = term(0)
    term.correct(term.add(4, MEASURED), MEASURED | {"gusset_width": "413"}, note="<b>Shelf</b> B")
    text = pypdfium2.PdfDocument(term.teacher.get(reverse("inventory:labels", args=[term.lab.pk])).content)[0]
    text = " ".join(text.get_textpage().get_text_range().split())
    assert "Specimen No. 4" in text
    assert "<b>Shelf</b> B" in text
    assert "413" not in text


@pytest.mark.parametrize(
    ("answer", "stored", "sign"),
    [
        ({}, "browser", "Your specimen"),
        ({"measure": "paper"}, "paper", "Drawing to measure"),
        ({"measure": "nothing"}, "nothing", "Gusset thickness"),
    ],
)
def test_with_no_specimens_the_generator_never_leaves_students_without_anything_to_measure(term, answer, stored, sign):
    term = term(2)
    assert "What will students measure?" in text_of(term.teacher.get(term.generator))
    assert not term.preview(measure="real").context["rows"]
    page = term.work_page(term.generate(**answer)[0])
    assert term.assignment.specimen == stored
    assert sign in page
    assert ("Your measurements" in page) == (stored != "nothing")


def test_a_late_students_variant_leaves_the_setting_of_the_others(term):
    term = term(2)
    term.generate(count=1, hand_out="list", measure="paper")
    assert not term.preview(measure="nothing").context["rows"]
    term.generate(seed=2)
    assert term.assignment.specimen == "paper"


def test_only_the_ticked_specimens_are_used(term):
    term = term(4)
    first, _second, third = (term.add(number, MEASURED) for number in (1, 2, 3))
    assert "Tick at least one specimen." in text_of(term.preview(pieces=[]))
    assert [work.variant.piece for work in term.generate(pieces=[first.pk, third.pk])] == [first, third] * 2


def test_loads_that_suit_no_specimen_name_it(term):
    term = term(2)
    term.add(3, MEASURED)
    page = text_of(term.preview(**{"task0-force": "20; 21"}))
    assert "Specimen No. 3: the ranges do not suit its sizes." in page


def test_the_teacher_chooses_which_variants_are_handed_out(term):
    term = term(4)
    variants = VariantFactory.create_batch(4, lab=term.lab)
    address = reverse("courses:hand_out", args=[term.assignment.pk])
    assert "Tick at least one variant" in text_of(term.teacher.post(address, {"choosing": 1}, follow=True))
    term.teacher.post(address, {"choosing": 1, "variants": [variants[1].pk, variants[3].pk]})
    assert Counter(term.assignment.allocations.values_list("variant__number", flat=True)) == {2: 2, 4: 2}


def test_a_typed_variant_takes_a_specimens_sizes_and_cannot_depart_from_them(term):
    term = term(0)
    piece = term.add(1, MEASURED)
    term.teacher.post(
        reverse("courses:variant_new", args=[term.lab.pk]), {"number": 1, "piece": piece.pk} | fields(GIVEN)
    )
    variant = piece.variants.get()
    form = {"number": 1, "revision": 1} | fields(GIVEN | MEASURED | {"d": "18"})
    page = term.teacher.post(reverse("courses:variant_edit", args=[variant.pk]), form)
    assert "Correct the specimen instead." in text_of(page)
    assert (GIVEN | MEASURED).items() <= Variant.objects.get().tasks[0].items()


def test_a_specimen_serves_labs_of_its_kind_only(term):
    term = term(0)
    term.add(8, MEASURED)
    same, other = (LabFactory(department=term.lab.department, problems=[key]) for key in ("truss-gusset", "seam-check"))
    shown = ["No. 8" in text_of(term.teacher.get(reverse("inventory:shelf", args=[lab.pk]))) for lab in (same, other)]
    assert shown == [True, False]


@pytest.mark.parametrize(
    ("form", "error"), [({"task0-d": "wide"}, "marked fields"), ({"number": 1}, "next free one is 2")]
)
def test_a_refused_specimen_keeps_what_was_typed(term, form, error):
    term = term(0)
    term.add(1, MEASURED)
    page = term.teacher.post(reverse("inventory:shelf", args=[term.lab.pk]), {"number": 2, "task0-pitch": "61"} | form)
    assert error in text_of(page)
    assert 'value="61"' in page.text
    assert Piece.objects.count() == 1


def test_a_used_specimen_is_archived_with_its_variants_and_an_unused_one_deleted(term):
    term = term(2)
    used = term.add(1, MEASURED)
    term.generate(hand_out="")
    for piece in (used, term.add(2, MEASURED)):
        term.teacher.post(reverse("inventory:retire", args=[term.lab.pk, piece.pk]))
    assert list(Piece.objects.values_list("number", "archived")) == [(1, True)]
    term.teacher.post(reverse("courses:hand_out", args=[term.assignment.pk]))
    assert not term.assignment.allocations.exists()
