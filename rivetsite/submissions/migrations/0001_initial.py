import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import rivetsite.submissions.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("courses", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Attempt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("submitted_at", models.DateTimeField(auto_now_add=True)),
                ("typed", models.JSONField()),
                ("variant_tasks", models.JSONField()),
                ("report_data", models.JSONField()),
                ("outcomes", models.JSONField()),
                ("holds", models.BooleanField()),
                ("file_name", models.CharField(max_length=200)),
                ("student_short_name", models.CharField(max_length=200)),
                ("token", models.CharField(default=rivetsite.submissions.models.new_token, max_length=30, unique=True)),
                ("late", models.BooleanField()),
                ("deviations", models.JSONField()),
                ("marks", models.JSONField(default=list)),
                ("score", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("clean_work", models.BooleanField()),
                ("pdf_due", models.DateTimeField(default=django.utils.timezone.now, null=True)),
                ("revision", models.PositiveIntegerField(default=0)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("submitted", "Waiting for review"),
                            ("returned", "Returned"),
                            ("accepted", "Accepted"),
                        ],
                        default="submitted",
                        max_length=10,
                    ),
                ),
                ("grade", models.PositiveSmallIntegerField(blank=True, null=True)),
                (
                    "scale",
                    models.CharField(
                        blank=True,
                        choices=[("pass-fail", "Pass or fail"), ("2-5", "From 2 to 5"), ("0-100", "From 0 to 100")],
                        max_length=10,
                    ),
                ),
                (
                    "allocation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="attempts", to="courses.allocation"
                    ),
                ),
                (
                    "variant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="attempts", to="courses.variant"
                    ),
                ),
            ],
            options={
                "ordering": ["-number"],
            },
        ),
        migrations.CreateModel(
            name="StoredPdf",
            fields=[
                (
                    "attempt",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="pdf",
                        serialize=False,
                        to="submissions.attempt",
                    ),
                ),
                ("content", models.BinaryField()),
                ("rendered_at", models.DateTimeField(auto_now_add=True)),
            ],
        ),
        migrations.CreateModel(
            name="Decision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("submitted", "Waiting for review"),
                            ("returned", "Returned"),
                            ("accepted", "Accepted"),
                        ],
                        max_length=10,
                    ),
                ),
                ("grade", models.PositiveSmallIntegerField(blank=True, null=True)),
                (
                    "scale",
                    models.CharField(
                        blank=True,
                        choices=[("pass-fail", "Pass or fail"), ("2-5", "From 2 to 5"), ("0-100", "From 0 to 100")],
                        max_length=10,
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("made_at", models.DateTimeField(auto_now_add=True)),
                (
                    "attempt",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="decisions", to="submissions.attempt"
                    ),
                ),
                (
                    "replaces",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="submissions.decision",
                    ),
                ),
                (
                    "teacher",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="decisions",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Draft",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("typed", models.JSONField(default=list)),
                ("own_words", models.TextField(blank=True)),
                ("replies", models.JSONField(default=dict)),
                ("answers", models.JSONField(default=list)),
                ("checks_used", models.PositiveSmallIntegerField(default=0)),
                ("checked", models.JSONField(default=dict)),
                ("mistakes", models.JSONField(default=list)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("writer", models.CharField(blank=True, max_length=40)),
                ("sequence", models.PositiveIntegerField(default=0)),
                ("saved_at", models.DateTimeField(auto_now_add=True)),
                (
                    "allocation",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="draft", to="courses.allocation"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SavedComment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("text", models.TextField()),
                (
                    "teacher",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="saved_comments",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="ScratchPdf",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(max_length=64)),
                ("content", models.BinaryField(null=True)),
                ("made_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="attempt",
            index=models.Index(fields=["state", "id"], name="attempt_review_queue"),
        ),
        migrations.AddIndex(
            model_name="attempt",
            index=models.Index(
                condition=models.Q(("pdf_due__isnull", False)), fields=["pdf_due"], name="attempt_render_queue"
            ),
        ),
        migrations.AddConstraint(
            model_name="attempt",
            constraint=models.UniqueConstraint(fields=("allocation", "number"), name="attempt_number_unique"),
        ),
        migrations.AddConstraint(
            model_name="attempt",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "returned"), _negated=True),
                fields=("allocation",),
                name="one_standing_attempt",
            ),
        ),
        migrations.AddConstraint(
            model_name="attempt",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("grade__isnull", False), ("state", "accepted")),
                    models.Q(("grade", None), ("state__in", ["submitted", "returned"])),
                    _connector="OR",
                ),
                name="attempt_graded_when_accepted",
            ),
        ),
        migrations.AddConstraint(
            model_name="decision",
            constraint=models.CheckConstraint(
                condition=models.Q(("comment", ""), ("state", "returned"), _negated=True), name="return_has_comment"
            ),
        ),
    ]
