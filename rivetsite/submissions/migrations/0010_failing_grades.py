from typing import Any

from django.db import migrations
from django.db.models import Q


def reopen_failed(apps: Any, schema_editor: Any) -> None:
    """The scale of 100 had no pass mark, so what was accepted on it stays accepted."""
    failing = Q(scale="2-5", grade=2) | Q(scale="pass-fail", grade=0)
    for name in ("Attempt", "Decision"):
        apps.get_model("submissions", name).objects.filter(failing, state="accepted").update(state="returned")


def fix_scales(apps: Any, schema_editor: Any) -> None:
    graded = apps.get_model("submissions", "Attempt").objects.exclude(grade=None).order_by("pk")
    for pk, scale in dict(graded.values_list("allocation__assignment", "scale")).items():
        apps.get_model("courses", "Assignment").objects.filter(pk=pk, scale="").update(scale=scale)


class Migration(migrations.Migration):
    dependencies = [("submissions", "0009_overridden_grades"), ("courses", "0007_grading")]

    operations = [
        migrations.RunPython(reopen_failed, migrations.RunPython.noop),
        migrations.RunPython(fix_scales, migrations.RunPython.noop),
    ]
