import hashlib
import io
import json
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.urls import reverse

from rivetsite.accounts.models import LastBackup, User
from rivetsite.courses.models import Allocation, Department
from rivetsite.keeping import backup, schema
from rivetsite.keeping.restore import restore
from rivetsite.keeping.upgrade import upgrade
from rivetsite.submissions import reviewing
from rivetsite.submissions.models import Attempt, Snapshot, StoredPdf, WorkedPdf
from tests.factories import AllocationFactory, DepartmentFactory
from tests.snapshots import changes
from tests.submissions.factories import make_attempt

pytestmark = pytest.mark.django_db(transaction=True)

RELEASES = sorted(Path(__file__).with_name("releases").glob("*.zip"))


def everything():
    models = (model for app in schema.APPS for model in apps.get_app_config(app).get_models(include_auto_created=True))
    # A restored site must warn its admins until it makes a backup of its own.
    carried = (model for model in models if model is not LastBackup)
    return {model._meta.label: list(model._base_manager.order_by("pk").values()) for model in carried}


@pytest.fixture
def saved(tmp_path):
    attempt = make_attempt(own_words='Вывод:\u2028«ё» \\ "и"\n😀')
    StoredPdf.objects.create(attempt=attempt, content=bytes(range(256)))
    WorkedPdf.objects.get_or_create(attempt=attempt)
    reviewing.send_back(attempt, attempt.allocation.assignment.teacher, "Шаг?")
    reviewing.withdraw(attempt, attempt.allocation.assignment.teacher, "", revision=1)
    call_command("backup", tmp_path / "site.zip", stdout=io.StringIO())
    return tmp_path / "site.zip"


def test_a_restored_site_has_every_row_and_takes_new_ones(saved):
    before = everything()
    call_command("flush", interactive=False)
    call_command("restore", saved, stdout=io.StringIO())
    assert everything() == before
    assert saved.stat().st_mode & 0o777 == 0o600
    assert make_attempt().pk > before["submissions.Attempt"][0]["id"]


def test_restore_overwrites_only_when_asked_and_keeps_what_it_replaces(saved, client):
    earlier = everything()
    client.force_login(AllocationFactory().student)
    later = everything()
    with pytest.raises(CommandError, match="--replace"):
        call_command("restore", saved)
    assert everything() == later
    replaced = restore(saved, replace=True).replaced
    assert everything() == earlier
    restore(replaced, replace=True)
    assert everything() == later
    assert client.get("/").status_code == 302


def test_backup_never_overwrites_a_file(saved):
    with pytest.raises(CommandError, match="exists already"):
        call_command("backup", saved)
    for _ in range(2):
        call_command("backup", saved.parent, stdout=io.StringIO())
    assert len(list(saved.parent.iterdir())) == 3


def rewritten(path, name, change):
    content = io.BytesIO()
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(content, "w") as new:
        for entry in old.namelist():
            new.writestr(entry, change(old.read(entry)) if entry == name else old.read(entry))
    return content.getvalue()


def flipped(path):
    content = bytearray(path.read_bytes())
    content[content.index(b"submissions.attempt.jsonl") + 200] ^= 0xFF
    return content


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: b"", "not a Rivetsite backup"),
        (lambda path: path.read_bytes()[:-200], "cut short"),
        (flipped, "damaged"),
        (lambda path: rewritten(path, "manifest.json", lambda text: text.replace(b"0001", b"9999")), "newer"),
        (lambda path: rewritten(path, "tables/submissions.storedpdf.jsonl", lambda text: b""), "incomplete"),
        (
            lambda path: rewritten(path, "tables/courses.lab.jsonl", lambda text: b"[1]"),
            "courses.lab is not a JSON obj.*Nothing was changed",
        ),
    ],
)
def test_a_bad_file_is_named_and_changes_nothing(saved, spoil, cause):
    before = everything()
    saved.write_bytes(spoil(saved))
    with pytest.raises(CommandError, match=cause):
        call_command("restore", saved, "--replace")
    assert everything() == before


def test_a_backup_is_of_one_moment_and_stops_no_writer(tmp_path, monkeypatch):
    make_attempt()
    write_table = backup._write_table

    def submit_elsewhere():
        make_attempt()
        connection.close()

    def write_table_amid_work(archive, label, model):
        if label == "submissions.attempt":
            with ThreadPoolExecutor() as pool:
                pool.submit(submit_elsewhere).result()
        return write_table(archive, label, model)

    monkeypatch.setattr(backup, "_write_table", write_table_amid_work)
    rows = backup.write_backup(tmp_path / "site.zip")
    assert (rows["courses.allocation"], rows["submissions.attempt"], Attempt.objects.count()) == (1, 1, 2)


def test_an_older_schema_is_backed_up_before_an_upgrade_and_its_backup_restores(tmp_path):
    allocation = AllocationFactory()
    assert upgrade() is None
    call_command("migrate", "submissions", "zero", verbosity=0)
    backup.write_backup(tmp_path / "old.zip")
    automatic = upgrade()
    assert (automatic is not None) == (connection.vendor == "sqlite")
    DepartmentFactory()
    rows = restore(automatic or tmp_path / "old.zip", replace=True).rows
    assert "submissions.attempt" not in rows
    assert (Department.objects.count(), make_attempt(Allocation.objects.get()).allocation) == (1, allocation)


def test_an_upgrade_takes_the_snapshots_that_are_missing():
    attempt = make_attempt()
    Snapshot.objects.all().delete()
    upgrade()
    assert Snapshot.objects.get().attempt == attempt


def test_a_database_of_a_newer_version_is_left_alone():
    recorder = MigrationRecorder(connection)
    recorder.record_applied("courses", "9999_future")
    try:
        with pytest.raises(schema.Unsuitable, match="newer Rivetsite"):
            upgrade()
    finally:
        recorder.record_unapplied("courses", "9999_future")


def test_the_first_release_is_never_told_in_a_later_version_s_words(client, monkeypatch):
    changes.release(monkeypatch, changes.change_a_sentence)
    monkeypatch.setattr("reports.pdf.html_to_pdf", str.encode)
    restore(RELEASES[0])
    client.force_login(User.objects.get(username="teacher"))
    for attempt in Attempt.objects.all():
        page = client.get(reverse("submissions:review", args=[attempt.pk]))
        assert page.status_code == 200 and changes.NEW_SENTENCE not in page.text
        content = client.get(reverse("submissions:pdf", args=[attempt.pk])).content
        assert content.startswith(b"%PDF") if attempt.pdf_due is None else b'<p class="remark">' in content


@pytest.mark.parametrize("release", RELEASES or ["none found"], ids=lambda path: Path(path).stem)
def test_the_data_of_every_release_opens(release, client, settings):
    """Each was made on SQLite, so on PostgreSQL this also moves data between the two."""
    settings.PASSWORD_HASHERS = ["rivetsite.accounts.hashers.ClassroomHasher"]
    expected = json.loads(release.with_suffix(".json").read_text(encoding="utf-8"))
    restore(release)
    assert User.objects.get(username="teacher").check_password(expected["password"])
    assert Attempt.objects.count() == Snapshot.objects.count() == len(expected["attempts"])
    client.force_login(User.objects.get(username="teacher"))
    for facts in expected["attempts"]:
        attempt = Attempt.objects.get(pk=facts["id"])
        assert (attempt.file_name, attempt.state, attempt.grade) == (facts["file"], facts["state"], facts["grade"])
        assert [decision.comment for decision in attempt.decisions.all()] == facts["comments"]
        assert client.get(reverse("submissions:review", args=[attempt.pk])).status_code == 200
        assert client.get(reverse("submissions:verify", args=[attempt.token])).status_code == 200
        content = client.get(reverse("submissions:pdf", args=[attempt.pk])).content
        assert facts["sha256"] in (None, hashlib.sha256(content).hexdigest())
        assert content.startswith(b"%PDF")
    for allocation in Allocation.objects.all():
        client.force_login(allocation.student)
        page = client.get(reverse("submissions:work", args=[allocation.pk]))
        assert page.status_code == 200 and expected["drafts"].get(str(allocation.pk), "") in page.text
