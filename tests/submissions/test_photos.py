from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from reports.html import report_html
from rivetsite.courses.models import Handout, StoredPicture
from rivetsite.courses.pictures import load_pictures, store_picture
from rivetsite.submissions.models import Attempt, Draft, Photo
from rivetsite.submissions.work import Work
from rivetsite.submissions.workpage.photos import forget_unused_pictures
from tests.submissions.conftest import Tab
from tests.submissions.handout_work import hand_out, photo


def address(attached):
    return reverse("submissions:picture", args=[attached.allocation_id, attached.picture_id])


def test_photos_make_an_appendix_that_the_text_refers_to(tab):
    tab.press("photos", photos=[photo("red"), photo("blue"), photo("red")])
    first, _second = Photo.objects.all()
    tab.press("submit", **{f"caption-{first.pk}": "Образец <b>$1"})
    report = Attempt.objects.get().report
    html = report_html(report, load_pictures(report.picture_ids)).replace("\xa0", " ")
    assert html.index("в приложении А (рисунки А.1–А.2)") < html.index("ПРИЛОЖЕНИЕ А")
    assert "Рисунок А.1 — Образец &lt;b&gt;$1" in html and html.count("data:image/jpeg") == 2


def test_a_teacher_sees_a_photo_once_it_is_submitted_and_it_outlives_the_draft(tab, teacher):
    tab.press("photos", photos=photo())
    attached = Photo.objects.get()
    assert (tab.client.get(address(attached)).status_code, teacher.get(address(attached)).status_code) == (200, 404)
    tab.press("submit")
    assert tab.press("", remove_photo=attached.pk).status_code == 409
    Attempt.objects.update(state="returned")
    assert address(attached) not in tab.press("", remove_photo=attached.pk).text
    StoredPicture.objects.update(stored_at=timezone.now() - timedelta(days=9))
    forget_unused_pictures()
    assert teacher.get(address(attached)).status_code == 200


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (lambda: SimpleUploadedFile("a.jpg", b"not a picture"), "a.jpg: "),
        (lambda: [photo((shade * 20, 0, 0)) for shade in range(11)], "не больше 10"),
    ],
)
def test_a_refused_photo_keeps_the_rest_of_the_form_and_submits_nothing(tab, files, message):
    assert message in tab.press("submit", photos=files(), own_words="Мой вывод").text
    assert Draft.objects.get().own_words == "Мой вывод"
    assert not (Attempt.objects.exists() or StoredPicture.objects.exists())


@pytest.mark.parametrize("is_picture", [True, False])
def test_what_is_typed_while_a_photo_travels_stays_and_is_no_conflict(tab, is_picture):
    tab.autosave(d="17", own_words="Новое", sequence=2)
    file = photo() if is_picture else SimpleUploadedFile("a.jpg", b"not a picture")
    page = tab.press("photos", photos=file, d="20", own_words="Старое", sequence=1)
    draft = Draft.objects.get()
    assert (page.status_code, draft.typed[0]["d"], draft.own_words) == (200, "17", "Новое")
    assert "Новое" in page.text and "Старое" not in page.text and Photo.objects.exists() == is_picture


def test_a_photo_from_another_page_still_meets_the_conflict(open_tab):
    one, other = open_tab(), open_tab()
    one.autosave(d="17", sequence=2)
    assert other.press("photos", photos=photo(), d="20", sequence=1).status_code == 409


def test_a_second_photo_for_the_handouts_place_replaces_the_first(db):
    allocation = hand_out()
    tab, work = Tab(allocation), Work(allocation)
    ((name, (key, _caption)),) = work.photo_places(work.tasks[0]).items()
    for colour in ("red", "blue"):
        tab.press("photos", **{name: photo(colour)})
    assert work.pictures(work.tasks[0]) == {key: StoredPicture.objects.get().pk}


def test_only_old_pictures_that_nothing_refers_to_are_forgotten(allocation):
    figure, _orphan = (store_picture(photo(colour).read()) for colour in ("red", "blue"))
    Handout.objects.create(department=allocation.assignment.lab.department, pictures={"a.jpg": figure})
    StoredPicture.objects.update(stored_at=timezone.now() - timedelta(days=2))
    fresh = store_picture(photo("green").read())
    forget_unused_pictures()
    assert set(StoredPicture.objects.values_list("pk", flat=True)) == {figure, fresh}
