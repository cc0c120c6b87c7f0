"""The lines of docs/deployment.md, run as cron would, with the machine's folders moved under a temporary one."""

import os
import re
import subprocess
import sys
from datetime import timedelta
from zipfile import ZipFile

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from rivetsite.accounts.models import LastBackup
from tests.factories import AdminFactory, DepartmentFactory, TeacherFactory

GUIDE = (settings.BASE_DIR / "docs/deployment.md").read_text()
CRON_PATH = "/usr/bin:/bin"


def documented(name, root):
    block = re.search(rf"`{name}`[^\n]*:\n\n```\w*\n(.*?)```", GUIDE, re.DOTALL)[1]
    return re.sub(r"(?<=[\s=:])/(?=etc/|opt/|var/|usr/local/|usr/sbin|sbin)", f"{root}/", block)


def install(root, name, text):
    path = root / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)
    return path


def test_the_nightly_line_backs_up_and_clears_out_under_crons_path(tmp_path):
    for name in ("etc/rivetsite.env", "usr/local/bin/rivetsite"):
        install(tmp_path, name, documented(f"/{name}", tmp_path))
    install(tmp_path, "usr/sbin/runuser", '#!/bin/sh\n[ "$1 $2 $3" = "-u rivetsite --" ] && shift 3 && exec "$@"\n')
    manage = f'#!/bin/sh\nexec "{sys.executable}" "{settings.BASE_DIR}/manage.py" "$@"\n'
    install(tmp_path, "opt/rivetsite/bin/rivetsite", manage)
    old = install(tmp_path, "var/lib/rivetsite/backups/rivetsite-old.zip", "")
    os.utime(old, (0, 0))
    *_schedule, user, command = documented("/etc/cron.d/rivetsite", tmp_path).split(maxsplit=6)
    assert user == "root" and "%" not in command and command.endswith("\n")
    for line in (f"{tmp_path}/usr/local/bin/rivetsite migrate accounts", command):
        done = subprocess.run(["/bin/sh", "-c", line], env={"PATH": CRON_PATH}, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
    (made,) = old.parent.iterdir()
    with ZipFile(made) as archive:
        assert made != old and "manifest.json" in archive.namelist()


@pytest.mark.django_db(transaction=True)
def test_an_admin_sees_the_last_backup_and_is_warned_of_none_or_an_old_one(client, tmp_path):
    department = DepartmentFactory()
    client.force_login(AdminFactory(department=department, language="en"))

    def pages_with(words):
        return [words in client.get(address, follow=True).text for address in ("/", reverse("courses:department"))]

    with pytest.raises(CommandError):
        call_command("backup", tmp_path / "missing" / "site.zip")
    assert pages_with("No backup") == [True, True]
    call_command("backup", tmp_path)
    assert pages_with("Last backup: ") == [False, True] and pages_with("nightly") == [False, False]
    LastBackup.objects.update(made_at=timezone.now() - timedelta(hours=49))
    assert pages_with("over two days old") == [True, True]
    client.force_login(TeacherFactory(department=department, language="en"))
    assert pages_with("backup") == [False, False]
