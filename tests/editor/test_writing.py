import pytest
from django.urls import reverse

from calculations.handouts import check_handout
from rivetsite.courses.editor import attaching, saving
from rivetsite.courses.editor.statements import STATEMENTS, drawings
from rivetsite.courses.models import Handout, Lab
from tests.editor.samples import FAULTY, SPRING, png, upload
from tests.factories import TeacherFactory
from tests.pages import pdf_text

NEW = "/handouts/new/"


def edit(handout):
    return reverse("editor:edit", args=[handout.pk])


def test_a_plain_post_with_errors_is_saved_and_names_the_line(client, teacher):
    answer = client.post(NEW, {"source": FAULTY.replace("\n", "\r\n") + "\0"})
    handout = Handout.objects.get()
    assert (handout.source, handout.title, handout.owner) == (FAULTY, "Жёсткость пружины", teacher)
    assert "Строка 5:" in answer.text and FAULTY in answer.text and f'action="{edit(handout)}"' in answer.text


def test_the_same_post_twice_is_one_handout(client, teacher):
    addresses = {client.post(NEW, {"source": SPRING}).url for _time in range(2)}
    assert addresses == {edit(Handout.objects.get())}


def test_one_button_saves_publishes_and_makes_a_lab(client, teacher):
    answer = client.post(NEW, {"source": SPRING, "action": "make_lab"})
    lab = Lab.objects.get(problems=[Handout.objects.get().revisions.get().key])
    assert answer.url == reverse("courses:lab", args=[lab.pk])


@pytest.mark.parametrize("source", [FAULTY, ""])
def test_a_faulty_or_empty_text_is_saved_but_not_published(client, handout, source):
    answer = client.post(edit(handout), {"source": source, "saves": 1, "action": "publish"})
    assert answer.status_code == 200 and answer.context["desk"].refusals
    assert Handout.objects.get().source == source and not handout.revisions.exists()


def test_a_text_past_the_limit_is_refused_and_handed_back(client, handout):
    source = "я" * 103_000
    answer = client.post(edit(handout), {"source": source})
    assert "200 КБ" in answer.text and source in answer.text and Handout.objects.get().source == SPRING


def test_a_stale_page_overwrites_nothing_and_shows_both_texts(client, handout):
    client.post(edit(handout), {"source": SPRING + "First tab.", "saves": 1})
    answer = client.post(edit(handout), {"source": SPRING + "Second tab.", "saves": 1})
    assert answer.status_code == 409 and "− First tab." in answer.text and SPRING + "Second tab." in answer.text
    assert Handout.objects.get().source == SPRING + "First tab."


@pytest.mark.parametrize(("choice", "here"), [({"action": "save_apart"}, "Theirs"), ({"save_over": 2}, "Mine")])
def test_either_way_out_of_a_conflict_keeps_both_texts(client, handout, choice, here):
    saving.save(handout, "Theirs", 1)
    client.post(edit(handout), {"source": "Mine", "saves": 1, **choice})
    assert sorted(Handout.objects.values_list("source", flat=True)) == ["Mine", "Theirs"]
    assert Handout.objects.get(pk=handout.pk).source == here


def test_an_expired_sign_in_hands_the_text_back(client, handout):
    client.logout()
    answer = client.post(edit(handout), {"source": FAULTY, "saves": 1}, headers={"Origin": "http://testserver"})
    assert FAULTY in answer.text and "Текст методички" in answer.text


def test_a_copy_takes_the_pictures_only_of_a_handout_that_one_may_see(client, department, handout):
    attaching.attach(handout, "rig.png", png())
    client.force_login(TeacherFactory(department=department))
    assert client.get(NEW, {"copy": handout.pk}).status_code == 404
    client.post(NEW, {"source": "Private", "handout": handout.pk})
    Handout.objects.filter(pk=handout.pk).update(owner=None)
    assert SPRING in client.get(NEW, {"copy": handout.pk}).text
    client.post(NEW, {"source": "Shared", "handout": handout.pk})
    assert Handout.objects.get(source="Private").pictures == {}
    assert Handout.objects.get(source="Shared").pictures == handout.pictures


def test_a_ready_handout_opens_in_the_language_asked_for_and_stores_nothing(client, teacher):
    assert "measure:" in client.get(NEW, {"ready": "torsion", "language": "en"}).context["desk"].source
    assert client.get(NEW, {"ready": "../x"}).status_code == 404 and not Handout.objects.exists()


def test_the_preview_calculates_keeps_markup_as_text_and_warns_of_a_missing_picture(client, teacher):
    source = SPRING.replace("Удлинение", "<b>Ход</b>").replace("пружины", "<i>") + "рисунок: rig.png"
    answer = client.post(reverse("editor:preview"), {"source": source}).json()
    assert "2,5" in answer["report"] and "&lt;b&gt;Ход" in answer["form"] and "<i>" not in answer["report"][:200]
    assert 'data-line="6"' in answer["faults"] and "rig.png" in answer["faults"]


def test_the_sample_pdf_holds_the_result_and_the_picture(client, handout):
    attaching.attach(handout, "rig.png", png())
    answer = client.post(reverse("editor:sample"), {"source": SPRING + "рисунок: rig.png", "handout": handout.pk})
    assert "2,5" in pdf_text(answer.content) and "rig.png" not in pdf_text(answer.content)


def test_pictures_of_one_name_are_both_kept_and_a_bad_one_loses_nothing(client, handout):
    files = [upload("a|b.png", png()), upload("a|b.png", png("blue")), upload("notes.png", b"words")]
    answer = client.post(edit(handout), {"source": FAULTY, "pictures": files})
    handout.refresh_from_db()
    assert set(handout.pictures) == {"a b.png", "a b-2.png"} and handout.source == FAULTY
    assert "notes.png: " in answer.text
    client.post(edit(handout), {"source": FAULTY, "remove": "a b.png"})
    assert client.get(reverse("editor:picture", args=[handout.pk, handout.pictures["a b.png"]])).status_code == 404


def test_one_picture_too_many_is_refused(client, handout):
    answer = client.post(edit(handout), {"pictures": [upload(f"{number}.png", png()) for number in range(21)]})
    assert len(Handout.objects.get().pictures) == 20 and "до 20 рисунков" in answer.context["desk"].refusals[0]


@pytest.mark.parametrize("address", [NEW, "/work/1/", "/work/1/autosave/"])
def test_large_requests_are_taken_only_where_pictures_are_posted(client, db, address):
    def post(address, megabytes):
        return client.generic("POST", address, CONTENT_LENGTH=str(megabytes * 2**20))

    assert post(address, 45).status_code != 413 and "45 МБ" in post(address, 46).text
    assert post("/handouts/preview/", 9).status_code == 413


@pytest.mark.parametrize("language", ["ru", "en"])
def test_the_examples_of_the_help_make_a_sound_handout(language):
    findings = check_handout("\n".join(statement.examples[language] for statement in STATEMENTS))
    assert findings.errors == [] and findings.sample


def test_the_sizes_offered_for_each_drawing_are_accepted():
    texts = {problem.key: f"{SPRING}drawing: {problem.key} | | {sizes}" for problem, sizes in drawings()}
    errors = {key: check_handout(text).errors for key, text in texts.items()}
    assert not {key: each for key, each in errors.items() if each}
