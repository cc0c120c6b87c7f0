"""What a student and a teacher see round a handout that is revised, printed or gone."""

import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils.html import strip_tags

from rivetsite.courses.forms.assigning import AssignLabForm
from rivetsite.courses.handouts.moving import Move
from rivetsite.courses.handouts.places import heirs
from rivetsite.courses.handouts.publishing import publish
from rivetsite.courses.models import Assignment, Lab
from rivetsite.courses.printouts import answer_key_parts, task_sheet_parts
from rivetsite.courses.tasks import read_tasks
from rivetsite.submissions import reviewing
from rivetsite.submissions.models import Attempt, Draft
from tests.factories import AllocationFactory, VariantFactory
from tests.submissions.bench_labs import Bench
from tests.submissions.conftest import Tab
from tests.submissions.handout_work import photo

WIRE = """# Wire
| Metal | Modulus |
|---|---|
| Copper | 110 |

given: L | m | Length | 1.5 | 1…2
measure: d | mm | Diameter | 0.83 | 0.3…2
find: k = L/d | | Slenderness
compare: k; 1807 | Agreement | 10
photo: The rig
write: Sources of error | What mattered?
"""
REWORDED = WIRE.replace("The rig", "The whole rig").replace("Sources of error", "Errors")


@pytest.fixture
def bench(db, client):
    bench = Bench(WIRE)
    client.force_login(bench.teacher)
    return bench


def give(bench, length="1.5"):
    variant = VariantFactory(lab=bench.lab, tasks=[{"L": length}])
    allocation = AllocationFactory(assignment=bench.assignment, variant=variant)
    bench.assignment.group.students.add(allocation.student)
    return allocation


def name_of(tab, kind):
    return re.search(rf'name="(task0-{kind}-[^"]+)"', tab.text)[1]


def fill(tab, action="save", **more):
    fields = {"task0-d": "0,8", name_of(tab, "write"): "Friction.", name_of(tab, "photo"): photo(), "action": action}
    return tab.client.post(tab.address, tab.hidden | fields | more, follow=True)


def revise(bench, source):
    bench.handout.source = source
    bench.handout.save()
    publish(bench.teacher, bench.handout)
    return Move(Assignment.objects.get())


def words(html):
    return " ".join(strip_tags(html).split())


@pytest.mark.parametrize(
    ("old", "new", "moved"),
    [("abc", "axc", {"b": "x"}), ("ab", "xy", {"a": "x", "b": "y"}), ("ab", "ba", {}), ("abc", "xaybc", {})],
)
def test_a_place_is_carried_by_its_name_or_else_by_where_it_stands(old, new, moved):
    assert heirs(list(old), list(new), list(old)) == {name: moved.get(name, name) for name in old}


def test_nothing_is_guessed_when_places_come_or_go_beside_a_reworded_one():
    assert heirs(["a", "b"], ["x"], ["a", "b"]) == heirs(["a"], ["x", "y"], ["a"]) == {}


def test_a_reworded_section_and_photo_are_carried_over_and_both_people_are_told(bench, client):
    allocation = give(bench)
    fill(Tab(allocation))
    move = revise(bench, REWORDED)
    preview = words(client.get(reverse("handouts:move", args=[bench.assignment.pk])).text)
    assert "(Sources of error): переносится под новое название (Errors)" in preview and "(The whole rig)" in preview
    move.make(move.target)
    tab = Tab(allocation)
    assert "изменил методичку" in tab.text and "Friction.</textarea>" in tab.text and 'id="leftovers"' not in tab.text
    assert allocation.photos.get().place == name_of(tab, "photo")


def test_a_page_left_open_saves_its_text_under_the_new_heading(bench):
    allocation = give(bench)
    tab = Tab(allocation)
    move = revise(bench, REWORDED)
    move.make(move.target)
    tab.client.post(tab.autosave_address, tab.hidden | {name_of(tab, "write"): "Friction."})
    assert "Friction.</textarea>" in Tab(allocation).text


def test_what_has_no_place_any_more_can_still_be_read(bench):
    allocation = give(bench)
    fill(Tab(allocation))
    move = revise(bench, WIRE.partition("photo:")[0])
    assert [(each.before, each.after) for each in move.drafts[0].places] == [
        ("Sources of error", None),
        ("The rig", None),
    ]
    move.make(move.target)
    tab = Tab(allocation)
    tab.client.post(tab.autosave_address, tab.hidden | {"task0-d": "0,9"})
    kept = re.search(r'id="leftovers".*?</details>', Tab(allocation).text, re.S)[0]
    assert "Sources of error Friction. The rig" in words(kept)
    assert tab.client.get(re.search(r'<img src="([^"]+)"', kept)[1]).status_code == 200


def test_a_submitted_work_is_no_draft_until_it_is_returned(bench):
    allocation = give(bench)
    fill(Tab(allocation), "submit")
    move = revise(bench, REWORDED)
    assert (move.drafts, move.submitted) == ([], [allocation.student])
    reviewing.send_back(Attempt.objects.get(), bench.teacher, "Again.")
    assert len(Move(move.assignment).drafts) == 1
    move.make(move.target)
    Tab(allocation)
    assert "изменил методичку" in Tab(allocation).text


@pytest.mark.parametrize(
    ("typed", "asked"), [("0,79; 0,8; 1,8", True), ("0,79; 0,8; 0,89", True), ("0,79; 0,8; 0,82", False)]
)
def test_a_stray_repeated_reading_is_named(bench, typed, asked):
    tab = Tab(give(bench))
    html = tab.client.post(tab.autosave_address, tab.hidden | {"task0-d": typed}).json()["html"]
    assert ("Замер 3 (" in html) == asked


@pytest.mark.parametrize("action", ["photos", "submit"])
def test_a_refused_photo_speaks_of_the_report_only_if_that_was_sent(bench, action):
    page = fill(Tab(give(bench)), action, photos=SimpleUploadedFile("bad.jpg", b"text")).text
    assert "Файл не принят" in page and ("Отчёт не отправлен" in page) == (action == "submit")
    assert page.count("JPEG, PNG, WebP или HEIC") == 2


def test_the_teachers_tables_stand_in_the_theory_and_not_among_the_results(bench):
    page = fill(Tab(give(bench)))
    panel = page.context["panels"][0]
    assert "Copper" in panel["theory"] and panel["preview"] and "Copper" not in panel["preview"]


def test_the_key_states_its_samples_once_and_emboldens_a_failed_comparison(bench):
    give(bench), give(bench, "1.1")
    (key,) = answer_key_parts(bench.assignment)
    head, sound, failing = key.split("<section")
    assert key.count("по примерным измерениям") == 1 and "0,83" in head
    assert "Agreement" in sound and "<b>" not in sound
    assert re.search(r"Agreement.* 26,7 %", words(re.search("<b>(.*)</b>", failing)[1]))


def test_a_task_sheet_asks_for_the_photo_and_the_written_section(bench):
    give(bench)
    sheet = words(task_sheet_parts(bench.assignment)[0])
    assert "The rig" in sheet and "Sources of error — What mattered?" in sheet


def test_a_given_out_of_range_keeps_its_unit(bench):
    assert [shown for _item, shown in read_tasks(bench.lab, [{"L": "7"}])[0].given] == ["7 м"]


def test_accepting_with_no_grade_asks_to_choose_one(bench, client):
    fill(Tab(give(bench)), "submit")
    address = reverse("submissions:review", args=[Attempt.objects.get().pk])
    assert "Выберите оценку." in client.post(address, {"action": "accept", "revision": 0}).text


def test_a_group_gets_the_handouts_language_unless_another_is_chosen(bench):
    assert not AssignLabForm(bench.teacher, bench.assignment.group)["language"].value()
    for chosen, language in [("", "en"), ("ru", "ru")]:
        form = AssignLabForm(bench.teacher, bench.assignment.group, {"lab": bench.lab.pk, "language": chosen})
        assert form.is_valid() and form.cleaned_data["language"] == language


def test_the_generator_shows_the_numbers_that_it_will_save(bench, client):
    address = reverse("courses:generate", args=[bench.lab.pk])
    fields = {field.html_name: field.value() or "" for field in client.get(address).context["form"]}
    page = client.post(address, fields | {"count": 2})
    client.post(address, {"batch": page.context["batch"]})
    saved = [str(number) for number in bench.lab.variants.order_by("number").values_list("number", flat=True)]
    assert re.findall(r'<div class="fw-semibold">(\d+)<', page.text) == saved[1:] == ["2", "3"]


def test_a_new_lab_says_nothing_of_submitted_reports(bench, client):
    address = reverse("courses:lab_new")
    blank = client.get(address).context
    forms = (blank["form"], blank["questions"].management_form)
    fields = {field.html_name: field.value() for form in forms for field in form if field.value() is not None}
    page = client.post(address, fields | {"title": "Seam", "number": 9, "problem0": "seam-check"}, follow=True)
    assert "Работа создана." in page.text and "Уже отправленные" not in page.text


def test_a_removed_problem_breaks_no_page_and_shows_back_what_was_posted(tab, allocation):
    Lab.objects.update(problems=["gone"])
    assert tab.autosave().json() == {"state": "unavailable"}
    assert tab.client.get(reverse("submissions:steps", args=[allocation.pk])).url == tab.address
    headers = {"Sec-Fetch-Site": "same-origin", "Origin": "http://testserver"}
    page = tab.client.post(tab.address, tab.form({"own_words": "My long text"}), headers=headers)
    assert page.status_code == 409 and "My long text" in page.text and not Draft.objects.exists()
