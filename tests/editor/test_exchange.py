import random
import zipfile
from contextlib import suppress

import pytest
from django.urls import reverse

from rivetsite.courses.editor import attaching
from rivetsite.courses.editor.exchange import unpack
from rivetsite.courses.editor.saving import Refusal
from rivetsite.courses.models import Handout
from tests.editor.samples import SPRING, png, upload, zipped
from tests.factories import DepartmentFactory, TeacherFactory

PLAIN = SPRING.replace("…", "..")


def test_a_handout_reaches_another_university_with_its_pictures(client, handout):
    attaching.attach(handout, "схема.png", png())
    file = client.get(reverse("editor:file", args=[handout.pk])).content
    client.force_login(stranger := TeacherFactory(department=DepartmentFactory()))
    client.post(reverse("editor:new"), {"file": upload("any.zip", file)})
    theirs = Handout.objects.get(owner=stranger)
    assert (theirs.source, theirs.pictures) == (SPRING, handout.pictures)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1251", "koi8-r", "cp866", "mac-cyrillic"]
)
def test_a_bare_text_is_read_in_any_encoding(encoding):
    parcel = unpack(PLAIN.replace("\n", "\r\n").encode(encoding))
    assert parcel.source == PLAIN and bool(parcel.notes) != encoding.startswith("utf")


def test_a_western_text_keeps_its_signs():
    text = "find: A = 2×d² | mm² | Área"
    assert unpack(text.encode("cp1252")).source == text


def test_a_folder_zipped_by_hand_opens_and_names_what_was_left_out():
    files = {"lab/text.txt": SPRING, "lab/../rig.png": png(), "__MACOSX/lab/._text.txt": "x", "lab/plan.dwg": "x"}
    parcel = unpack(zipped(files))
    assert parcel.source == SPRING and list(parcel.pictures) == ["rig.png"] and "plan.dwg" in parcel.notes[0]


REFUSED = {
    "60 МБ": lambda: zipped({"handout.md": SPRING, "a.png": bytes(61 * 2**20)}),
    "200 файлов": lambda: zipped({str(number): "" for number in range(201)}),
    "20 рисунков": lambda: zipped({"a.md": SPRING} | {f"{number}.png": "" for number in range(21)}),
    "один текст": lambda: zipped({"a.md": SPRING, "b.md": SPRING}),
    "Word": lambda: zipped({"[Content_Types].xml": ""}),
    "обычный ZIP": lambda: zipped({"a.md": SPRING}, zipfile.ZIP_BZIP2),
    "повреждён": lambda: zipped({"a.md": SPRING})[:-30],
    "200 КБ": lambda: b"a" * 300_000,
    "не простой текст": png,
    "строке 6": lambda: SPRING.encode() + b"\xff",
    "нет текста": lambda: b" \n",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_wrong_file_is_refused_with_its_cause(client, teacher, cause):
    answer = client.post(reverse("editor:new"), {"file": upload("file.zip", REFUSED[cause]())})
    assert cause in answer.context["desk"].refusals[0] and not Handout.objects.exists()


def test_no_damage_to_an_archive_crashes_the_reader():
    chance, whole = random.Random(1), zipped({"handout.md": SPRING, "rig.png": png()})
    for _time in range(2000):
        data = bytearray(whole)
        data[chance.randrange(4, len(data))] = chance.randrange(256)
        with suppress(Refusal):
            assert unpack(bytes(data)).source == SPRING
