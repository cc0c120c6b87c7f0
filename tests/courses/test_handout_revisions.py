"""Publishing a handout, and moving an assignment to a new revision."""

import pytest
from django.urls import reverse

from calculations.handouts import HandoutError
from calculations.handouts.ready import ready_handouts
from rivetsite.courses.handouts.differences import differences
from rivetsite.courses.handouts.publishing import make_lab, publish
from rivetsite.courses.models import Handout, Lab, News
from rivetsite.courses.tasks import assigned_tasks, read_tasks, verdict_of
from rivetsite.submissions.models import Draft
from tests.courses.handouts import ROD, hand_to, revise, write
from tests.factories import AdminFactory, TeacherFactory
from tests.pages import form_with


@pytest.fixture
def handout(teacher):
    return write(teacher)


@pytest.fixture
def rod(work, teacher, handout):
    return hand_to(work, teacher, handout)


def values(work):
    """As the student's assignment reads the variant now."""
    work = type(work).objects.get(pk=work.pk)
    return assigned_tasks(work.assignment, work.variant.tasks)[0].reading.values


def test_publishing_the_same_text_twice_makes_one_revision(teacher, handout):
    first = publish(teacher, handout)
    assert publish(teacher, handout) == first
    assert revise(teacher, handout, ROD + "More.").number == 2
    first.refresh_from_db()
    assert first.source == ROD


@pytest.mark.parametrize("source", ["", ROD + "find: x = y | mm"])
def test_a_faulty_handout_is_not_published(client, teacher, source):
    handout = write(teacher, source)
    with pytest.raises(HandoutError):
        publish(teacher, handout)
    page = client.post(reverse("handouts:make_lab", args=[handout.pk]), follow=True)
    assert "No lab was made. Line" in page.text and not handout.revisions.exists()


def test_a_lab_gets_a_first_variant_with_no_samples_and_is_made_once(teacher, handout):
    lab = make_lab(teacher, handout)
    assert make_lab(teacher, handout) == lab
    assert lab.variants.get().tasks == [{"F": "40", "k": "2", "P": "10; 20; 30"}]


@pytest.mark.parametrize("language", ["ru", "en"])
def test_every_ready_handout_is_one_click_from_a_lab_that_can_be_handed_out(client, teacher, language):
    for ready in ready_handouts():
        client.post(reverse("handouts:ready_lab", args=[ready.name]), {"language": language})
        lab = Lab.objects.latest("pk")
        assert read_tasks(lab, [])[0].problem.source == ready.text(language)
        assert verdict_of(read_tasks(lab, lab.variants.get().tasks)).solved


def test_a_colleague_makes_a_lab_of_the_last_revision_once_the_handout_is_in_the_bank(client, teacher, handout):
    revision = publish(teacher, handout)
    Handout.objects.update(source=ROD + "Not published.")
    client.force_login(AdminFactory(department=handout.department))
    client.post(reverse("handouts:to_bank", args=[handout.pk]))
    client.force_login(colleague := TeacherFactory(department=handout.department))
    client.post(reverse("handouts:make_lab", args=[handout.pk]))
    assert colleague.own_labs.get().problems == [revision.key] and handout.revisions.count() == 1


def test_a_handout_in_use_is_archived_and_another_is_deleted(client, teacher, handout, rod):
    publish(teacher, spare := write(teacher))
    for each in (handout, spare):
        client.post(reverse("handouts:archive", args=[each.pk]))
    assert list(Handout.objects.values_list("pk", "archived")) == [(handout.pk, True)]
    assert values(rod)["F"] == 40


def test_the_lab_follows_a_new_revision_and_the_assignment_does_not(teacher, handout, rod):
    first = rod.assignment.problems
    revise(teacher, handout, ROD + "Second.")
    third = revise(teacher, handout, ROD + "Third.")
    assignment = type(rod.assignment).objects.get(pk=rod.assignment_id)
    assert (assignment.problems, assignment.lab.problems) == (first, [third.key])


def test_differences_mark_the_words_that_changed(client, teacher, handout):
    old, new = publish(teacher, handout), revise(teacher, handout, ROD.replace("| 40 |", "| 45 |") + "<b>")
    lines = [line for passage in differences(old, new).passages for line in passage if line.kind != "same"]
    changed = [(line.kind, line.number, [text for text, marked in line.pieces if marked]) for line in lines]
    assert changed == [("removed", 2, ["40"]), ("added", 2, ["45"]), ("added", 10, [])]
    page = client.get(reverse("handouts:revision", args=[handout.pk, 2])).text
    assert "<mark>45</mark>" in page and "&lt;b&gt;" in page


def test_editing_a_variant_keeps_what_a_kept_revision_needs_in_its_own_unit(client, teacher, handout, rod):
    rod.variant.tasks[0]["k"] = "3"
    rod.variant.save()
    in_newtons = ROD.replace("kN | Force | 40 | 10…90", "N | Force | 40000 | 10000…90000")
    revise(teacher, handout, in_newtons.replace("given: k | | Safety factor | 2 | 1…5\n", "").replace("k·", ""))
    rod.variant.refresh_from_db()
    assert read_tasks(Lab.objects.latest("pk"), rod.variant.tasks)[0].reading.values["F"] == 40_000
    address = reverse("courses:variant_edit", args=[rod.variant_id])
    assert client.post(address, form_with(client.get(address), "number") | {"task0-F": "55000"}).status_code == 302
    assert (values(rod)["F"], values(rod)["k"]) == (55, 3)


def test_the_move_shows_whom_it_affects_and_then_carries_drafts_over(client, teacher, handout, rod):
    draft = Draft.objects.create(allocation=rod, typed=[{"d": "20", "λ": "1; 2; 3"}])
    changed = ROD.replace("mm | Diameter | 19.87 | 5…50", "cm | Diameter | 2 | 1…5").replace("λ", "Δ")
    revision = revise(teacher, handout, changed.replace("40 | 10…90", "60 | 50…90"))
    address = reverse("handouts:move", args=[rod.assignment_id])
    page = client.get(address)
    (fate,) = page.context["move"].drafts
    names = [[item.key for item in items] for items in (fate.kept, fate.refused, fate.dropped, fate.new)]
    assert names == [["d"], [], ["λ"], ["Δ"]]
    assert "does not accept these variants" in page.text and "too small" in page.text
    after = client.post(address, form_with(page, "target"), follow=True)
    draft.refresh_from_db()
    assert after.context["assignment"].problems == [revision.key] and "does not accept" in after.text
    assert assigned_tasks(after.context["assignment"], draft.typed)[0].reading.values["d"] == 2
    assert rod.news.filter(kind=News.Kind.HANDOUT).exists()


def test_a_move_to_a_revision_that_the_teacher_has_not_seen_is_refused(client, teacher, handout, rod):
    revise(teacher, handout, ROD + "Second.")
    address = reverse("handouts:move", args=[rod.assignment_id])
    form = form_with(client.get(address), "target")
    revise(teacher, handout, ROD + "Third.")
    page = client.post(address, form, follow=True)
    assert "has changed again" in page.text and page.context["assignment"].is_behind
