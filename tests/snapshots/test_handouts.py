import base64
import io
import lzma
import re

import pytest
from django.urls import reverse
from PIL import Image

from calculations.handouts import Fault, HandoutError
from rivetsite.courses.handouts.places import slug_of
from rivetsite.courses.models import Handout, Revision, problems
from rivetsite.courses.pictures import load_pictures, store_picture
from rivetsite.submissions import pdfs, reviewing
from rivetsite.submissions.drafts import Seen, WorkClosed
from rivetsite.submissions.models import Draft, Snapshot
from rivetsite.submissions.submitting import submit
from rivetsite.submissions.work import Work
from tests.factories import AllocationFactory, DepartmentFactory
from tests.snapshots.changes import client_of, failing_lists, pages_of

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("printed_as_html")]

BARE = """# Разрыв
дано: A | мм² | Площадь | 50
рисунок: схема.png | Схема
таблица: Опыты | 2…5
  измерить: F | кН | Разрушающая сила $F$ | 20; 21
  найти: σ = F/A | МПа | Напряжение
конец
найти: σ_ср = среднее(σ) | МПа | Среднее напряжение
фото: Излом
"""
WRITTEN = BARE + "написать: Вид излома | Опишите излом.\n"


def picture(colour):
    content = io.BytesIO()
    Image.new("RGB", (300, 200), colour).save(content, "PNG")
    return store_picture(content.getvalue())


def revision_of(source):
    handout = Handout.objects.first() or Handout.objects.create(department=DepartmentFactory(), title="Разрыв")
    number = handout.revisions.count() + 1
    return handout.revisions.create(number=number, source=source, pictures={"схема.png": picture("grey")})


def allocation_of(source):
    return AllocationFactory(assignment__lab__problems=[revision_of(source).key], variant__tasks=[{"A": "50"}])


def work_of(allocation, forces="20\n22,5", text="", photo=None):
    blank = Work(allocation)
    if photo:
        allocation.photos.update(removed=True)
        allocation.photos.create(place=next(iter(blank.photo_places(blank.tasks[0]))), picture_id=picture(photo))
    writings = {slug_of(section.essay.key): text for section in blank.all_sections}
    return Work(allocation, [{"F": forces}], typed_writings=[writings])


def send(work, number=1):
    draft = Draft.objects.filter(allocation=work.allocation).first()
    return submit(work, Seen(number, work.given_digest, draft.revision if draft else 0, ""))[0]


def test_an_attempt_outlasts_a_handout_that_no_longer_compiles(monkeypatch):
    allocation = allocation_of(WRITTEN)
    allocation.photos.create(picture_id=picture("blue"))
    work = work_of(allocation, text="Матовый <излом>")
    allocation.photos.create(place=next(iter(work.photo_places(work.tasks[0]))), picture_id=picture("red"))
    attempt = send(work)
    before = pages_of(attempt)

    def refuse(*text):
        raise HandoutError([Fault(1, "A stricter language refuses this.")])

    for module in ("rivetsite.courses.models.problems", "reports.document", "rivetsite.submissions.results.entries"):
        monkeypatch.setattr(f"{module}.compile_handout", refuse)
    problems._published.cache_clear()

    assert pages_of(attempt) == before and failing_lists(allocation.assignment) == []
    paper = pdfs.pdf_of(attempt).decode()
    # The mean of 400 and 450 MPa.
    assert all("425" in text for text in (*before.values(), paper))
    assert all("Матовый &lt;излом&gt;" in text for text in (before["work"], before["review"], paper))
    assert "Что измерил студент" in before["review"] and "$" not in before["review"]

    addresses = re.findall(r'<img src="([^"]+)"', before["review"])
    assert [client_of(allocation.assignment.teacher).get(each).status_code for each in addresses] == [200] * 3
    kept = lzma.decompress(Snapshot.objects.get().content).decode()
    for content in load_pictures(map(picture, ("grey", "red", "blue"))).values():
        assert base64.b64encode(content).decode() in paper and base64.b64encode(content).decode() not in kept


@pytest.mark.parametrize(
    ("source", "own", "clean"), [(BARE, {}, True), (BARE, {"photo": "red"}, False), (WRITTEN, {"text": "Да"}, False)]
)
def test_only_a_section_or_a_photo_needs_a_read(source, own, clean):
    assert send(work_of(allocation_of(source), **own)).clean_work is clean


def test_a_handout_that_is_only_a_table_is_verified_by_its_columns():
    table_only = "".join(line for line in BARE.splitlines(keepends=True) if "σ_ср" not in line)
    assert re.search(r"400(,0)?; 450", pages_of(send(work_of(allocation_of(table_only))))["verify"])


def test_a_post_is_the_same_only_with_the_same_sections():
    allocation = allocation_of(WRITTEN)
    attempt = send(work_of(allocation, text="Матовый"))
    assert send(work_of(allocation, text="Матовый ")) == attempt
    with pytest.raises(WorkClosed):
        send(work_of(allocation, text="Блестящий"))


def test_changes_are_matched_by_name_across_revisions():
    allocation = allocation_of(WRITTEN)
    assignment = allocation.assignment
    reviewing.send_back(send(work_of(allocation, text="Матовый", photo="red")), assignment.teacher, "Ещё опыт.")
    later = revision_of(WRITTEN.replace("дано: A", "дано: k | | Запас | 3\nдано: A"))
    assignment.kept_problems = assignment.lab.problems = [later.key]
    attempt = send(work_of(allocation, "20\n22,5\n21", text="Блестящий", photo="blue"), 2)
    page = pages_of(attempt)["review"].replace("\u00a0", " ")
    assert re.findall(r"<del[^>]*>(.*?)</del> → <strong[^>]*>(.*?)<", page) == [
        ("20; 22,5 кН", "20; 22,5; 21 кН"),
        ("—", "3"),
        ("Матовый", "Блестящий"),
        ("фотография", "другая фотография"),
    ]
    assert "по разным редакциям" in page and Revision.objects.count() == 2


def test_the_review_points_out_readings_that_stand_apart():
    assignment, variant = (first := allocation_of(BARE)).assignment, first.variant
    for force in ("20,1", "20,4", "19,8", "20,6", "19,5", "20,2"):
        usual = send(work_of(AllocationFactory(assignment=assignment, variant=variant), f"{force}\n{force}5"))
    page = pages_of(send(work_of(first, "200\n210")))["review"]
    assert reverse("results:assignment", args=[assignment.pk]) in page and "group-hints" in page
    assert "group-hints" not in pages_of(usual)["review"]
