import logging
import re
import socket
import subprocess

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection

from rivetsite import checks
from rivetsite.benchmarks.live_site import free_port, plain_environment
from rivetsite.serving import own_command
from tests.factories import PASSWORD, StudentFactory


def command(folder, *arguments, **variables):
    return subprocess.run(
        own_command(*arguments), env=plain_environment(folder) | variables, capture_output=True, text=True
    )


def test_the_deployment_check_is_clean_with_https(tmp_path):
    done = command(tmp_path, "check", "--deploy", "--fail-level=WARNING", RIVETSITE_HTTPS="1")
    # The fonts for other scripts are optional.
    assert done.returncode == 0 and (not done.stderr or ("I001" in done.stderr and "1 issue " in done.stderr))


@pytest.mark.parametrize(
    ("variables", "cause"),
    [
        ({"DATABASE_URL": "mongo://me:hunter2@db/labs"}, "DATABASE_URL must look like"),
        ({"DATABASE_URL": "postgresql://me:hunter2@%2Fnowhere/labs"}, "The database cannot be used"),
        ({"RIVETSITE_URL": "labs.example.edu"}, "RIVETSITE_URL must look like"),
        ({"RIVETSITE_DATA": __file__}, "Cannot keep data in"),
    ],
)
def test_a_bad_setting_is_named_without_a_traceback_or_a_password(tmp_path, variables, cause):
    done = command(tmp_path, "backup", **variables)
    assert done.returncode == 1 and cause in done.stderr
    assert "Traceback" not in done.stderr and "hunter2" not in done.stderr


def test_serve_names_a_missing_library_and_font_with_the_line_that_mends_it(monkeypatch):
    monkeypatch.setattr(checks, "find_library", lambda name: name != "harfbuzz-subset")
    monkeypatch.setattr(checks, "FONTS", ("No Such Serif",))
    with pytest.raises(CommandError, match="the library harfbuzz-subset, the font No Such Serif") as refusal:
        call_command("serve", f"--bind=127.0.0.1:{free_port()}")
    assert "sudo apt-get install libpango" in str(refusal.value)


def test_mail_needs_the_sites_address(settings):
    settings.MAIL, settings.DEFAULT_FROM_EMAIL = True, "labs@example.edu"
    assert [error.msg for error in checks.mail()] == ["Mail is set up without RIVETSITE_URL."]


def test_serve_names_a_taken_port():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(CommandError, match="already in use"):
        call_command("serve", f"--bind=127.0.0.1:{taken.getsockname()[1]}")


@pytest.mark.django_db
def test_health_needs_no_sign_in_host_or_https_and_tells_of_the_database(client, settings):
    settings.SECURE_SSL_REDIRECT = True
    assert client.get("/health/", headers={"Host": "node.test"}).text == "ok\n"

    def gone(*arguments):
        raise OperationalError

    with connection.execute_wrapper(gone):
        assert client.get("/health/").status_code == 503


def test_an_oversized_request_is_refused_unread(client):
    answer = client.post("/accounts/sign-in/", CONTENT_LENGTH=str(8 * 1024 * 1024 + 1))
    assert answer.status_code == 413 and "до 5 МБ" in answer.text


@pytest.mark.django_db
def test_logs_hold_no_password_and_no_report_address(client, caplog):
    student = StudentFactory()
    for _ in range(9):
        client.post("/accounts/sign-in/", {"username": student.username, "password": f"{PASSWORD}!"})
    client.get("/r/unguessable-token/")
    formatter = next(each for each in logging.getLogger().handlers if each.name == "stderr").formatter
    log = "\n".join(map(formatter.format, caplog.records))
    assert "/r/…" in log and "axes" in log
    assert "unguessable" not in log and PASSWORD not in log


def test_no_template_has_an_inline_script():
    sources = "".join(path.read_text() for path in (settings.BASE_DIR / "templates").rglob("*.html"))
    assert "<script src" in sources
    assert re.findall(r"<script(?![^>]* src=)|\son[a-z]+=|hx-on|javascript:", sources) == []
