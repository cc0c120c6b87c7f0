import json
import uuid
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import pytest
from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.db import models

from rivetsite.courses.models import Handout, Revision, StoredPicture
from rivetsite.keeping import backup, schema
from rivetsite.keeping.restore import restore
from tests.factories import DepartmentFactory, TeacherFactory

# Sessions and lock-outs end with a restore; Django makes the permissions and content types anew.
LIBRARIES_LEFT_OUT = {"auth", "axes", "contenttypes", "sessions"}


@pytest.mark.django_db(transaction=True)
def test_every_model_is_backed_up_or_deliberately_left_out(tmp_path):
    installed = apps.get_models(include_auto_created=True)
    labels = {model._meta.label_lower for model in installed if model._meta.app_label not in LIBRARIES_LEFT_OUT}
    assert labels - backup.write_backup(tmp_path / "site.zip").keys() == schema.NOT_BACKED_UP


def test_every_app_of_the_project_is_found():
    folders = {app.label for app in apps.get_app_configs() if "site-packages" not in app.path}
    assert folders == set(schema.APPS) and len(folders) < len(settings.INSTALLED_APPS)


@pytest.mark.django_db(transaction=True)
def test_handouts_revisions_and_pictures_come_back(tmp_path):
    department = DepartmentFactory()
    teacher = TeacherFactory(department=department)
    picture = StoredPicture.objects.create(digest="ab" * 32, content=bytes(range(256)))
    text = {"source": "# Срез\r\nдано: [τ] | МПа\t| «ё»", "pictures": {"схема 1.png": picture.digest}}
    handout = Handout.objects.create(department=department, owner=teacher, title="Срез", **text)
    Revision.objects.create(handout=handout, number=1, author=teacher, **text)

    def rows():
        return [list(model.objects.values()) for model in (Handout, Revision, StoredPicture)]

    before = rows()
    backup.write_backup(tmp_path / "site.zip")
    call_command("flush", interactive=False)
    assert not any(rows())
    restore(tmp_path / "site.zip")
    assert rows() == before


@pytest.mark.parametrize(
    ("field", "value"),
    [
        (models.UUIDField(), uuid.UUID(int=2**100 + 7)),
        (models.DateField(), date(2024, 2, 29)),
        (models.TimeField(), time(23, 59, 1, 123456)),
        (models.DateTimeField(), datetime(2024, 2, 29, 1, 2, 3, 123456, UTC)),
        (models.DurationField(), timedelta(days=-2, microseconds=5)),
        (models.DecimalField(max_digits=30, decimal_places=20), Decimal("0.10000000000000000001")),
    ],
)
def test_a_value_of_any_field_is_read_back_exactly(field, value):
    assert field.to_python(json.loads(json.dumps(value, default=backup._as_text))) == value
