import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import rivetsite.courses.models.assignments
import rivetsite.courses.models.departments


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Assignment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "language",
                    models.CharField(
                        choices=[("ru", "Русский"), ("en", "English")],
                        default="ru",
                        max_length=8,
                        verbose_name="Language of the reports",
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("archived", models.BooleanField(default=False)),
                ("opens_at", models.DateTimeField(blank=True, null=True)),
                ("deadline", models.DateTimeField(blank=True, null=True)),
                (
                    "late_allowed",
                    models.BooleanField(
                        default=True,
                        help_text="A report that you have returned can be sent again after the deadline in any case.",
                        verbose_name="Take late work, marked as late",
                    ),
                ),
                (
                    "measuring_tolerance",
                    models.FloatField(
                        default=1.0,
                        help_text="Of the true size, and never under 0.1 mm. Counts must be exact.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(20),
                        ],
                        verbose_name="Measuring tolerance, %",
                    ),
                ),
                (
                    "specimen",
                    models.CharField(
                        choices=[
                            ("real", "A real specimen, or none if the lab gives every value"),
                            ("browser", "On the screen, with a caliper and a ruler"),
                            ("paper", "A drawing to print and measure"),
                        ],
                        default="real",
                        max_length=10,
                        verbose_name="What students measure",
                    ),
                ),
                (
                    "vernier",
                    models.FloatField(
                        choices=[(0.1, "0.1 mm"), (0.05, "0.05 mm")],
                        default=0.1,
                        verbose_name="Vernier of the caliper on the screen",
                    ),
                ),
                (
                    "scatter",
                    models.BooleanField(
                        default=False,
                        help_text="By up to 1.5 % of the variant's sizes, on the screen and on paper. The review shows each student's own.",
                        verbose_name="Vary the sizes a little for each student",
                    ),
                ),
                (
                    "remeasure",
                    models.BooleanField(
                        default=False,
                        verbose_name="With a real specimen too, ask to measure again when a size is out of tolerance",
                    ),
                ),
                (
                    "self_calculation",
                    models.BooleanField(
                        default=False,
                        help_text="They type the results and write the conclusion. They see the right values once you accept the work.",
                        verbose_name="Students calculate for themselves",
                    ),
                ),
                (
                    "answer_tolerance",
                    models.FloatField(
                        default=1.0,
                        validators=[
                            django.core.validators.MinValueValidator(0.1),
                            django.core.validators.MaxValueValidator(20),
                        ],
                        verbose_name="Tolerance of answers, %",
                    ),
                ),
                (
                    "checks_allowed",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        default=3,
                        help_text="Leave it blank for no limit.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(999)],
                        verbose_name="How many times a student may have the answers checked",
                    ),
                ),
                (
                    "handout_costs",
                    models.BooleanField(
                        default=False, verbose_name="Count a formula from a printed handout as a mistake"
                    ),
                ),
                (
                    "teacher",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assignments",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="Teacher on the title page",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Allocation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("extended_until", models.DateTimeField(blank=True, null=True)),
                (
                    "seed",
                    models.PositiveIntegerField(default=rivetsite.courses.models.assignments.new_seed, editable=False),
                ),
                ("digital_readout", models.BooleanField(default=False)),
                (
                    "student",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="allocations",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "assignment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="allocations", to="courses.assignment"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Department",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=300, verbose_name="Name of the department")),
                ("ministry", models.CharField(blank=True, max_length=300, verbose_name="Ministry")),
                ("university", models.CharField(blank=True, max_length=500, verbose_name="University")),
                ("city", models.CharField(blank=True, max_length=100, verbose_name="City")),
                ("discipline", models.CharField(blank=True, max_length=200, verbose_name="Discipline")),
                (
                    "time_zone",
                    models.CharField(
                        default="Europe/Moscow",
                        max_length=64,
                        validators=[rivetsite.courses.models.departments.validate_time_zone],
                    ),
                ),
                (
                    "grading_scale",
                    models.CharField(
                        choices=[("pass-fail", "Pass or fail"), ("2-5", "From 2 to 5"), ("0-100", "From 0 to 100")],
                        default="2-5",
                        help_text="Grades already given keep their own scale.",
                        max_length=10,
                        verbose_name="Grading scale",
                    ),
                ),
                (
                    "student_calculator",
                    models.BooleanField(
                        default=False,
                        help_text="It solves any problem from typed values. Teachers always have it.",
                        verbose_name="Students may use the calculator",
                    ),
                ),
                ("is_demo", models.BooleanField(default=False, editable=False)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("grading_scale__in", ["pass-fail", "2-5", "0-100"])),
                        name="department_scale_known",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("is_demo", True)), fields=("is_demo",), name="one_demo_department"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Group",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=50, verbose_name="Name of the group")),
                ("archived", models.BooleanField(default=False)),
                (
                    "department",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="groups", to="courses.department"
                    ),
                ),
                (
                    "students",
                    models.ManyToManyField(blank=True, related_name="study_groups", to=settings.AUTH_USER_MODEL),
                ),
                (
                    "teachers",
                    models.ManyToManyField(
                        blank=True, related_name="taught_groups", to=settings.AUTH_USER_MODEL, verbose_name="Teachers"
                    ),
                ),
            ],
            options={
                "ordering": ["archived", "name", "pk"],
            },
        ),
        migrations.AddField(
            model_name="assignment",
            name="group",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="assignments", to="courses.group"
            ),
        ),
        migrations.CreateModel(
            name="Lab",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("lab", "Laboratory work"), ("practical", "Practical work")],
                        default="lab",
                        max_length=10,
                        verbose_name="Kind of work",
                    ),
                ),
                (
                    "number",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(999)], verbose_name="Number of the work"
                    ),
                ),
                ("title", models.CharField(max_length=300, verbose_name="Title of the work")),
                ("title_en", models.CharField(blank=True, max_length=300, verbose_name="Title in English")),
                ("aim", models.TextField(blank=True, max_length=2000, verbose_name="Aim")),
                ("aim_en", models.TextField(blank=True, max_length=2000, verbose_name="Aim in English")),
                ("equipment", models.TextField(blank=True, max_length=1000, verbose_name="Equipment")),
                ("equipment_en", models.TextField(blank=True, max_length=1000, verbose_name="Equipment in English")),
                ("problems", models.JSONField(default=list)),
                (
                    "measured",
                    models.BooleanField(
                        default=True,
                        help_text="Untick it for a work with no specimen: the variant then gives every value.",
                        verbose_name="Students measure the dimensions",
                    ),
                ),
                ("archived", models.BooleanField(default=False)),
                (
                    "department",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="labs", to="courses.department"
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="own_labs",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["archived", "kind", "number", "pk"],
            },
        ),
        migrations.AddField(
            model_name="assignment",
            name="lab",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="assignments", to="courses.lab"
            ),
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "department",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="memberships", to="courses.department"
                    ),
                ),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="membership",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="News",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("assigned", "You have a new assignment"),
                            ("variant", "Your variant has changed"),
                            ("deadline", "The deadline has changed"),
                            ("returned", "Your report was returned for correction"),
                            ("accepted", "Your report was accepted"),
                            ("withdrawn", "The teacher has withdrawn a decision"),
                        ],
                        max_length=10,
                    ),
                ),
                ("made_at", models.DateTimeField(auto_now_add=True)),
                ("to_mail", models.BooleanField(default=False)),
                (
                    "allocation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="news", to="courses.allocation"
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="PrintJob",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("file_name", models.CharField(max_length=200)),
                ("digest", models.CharField(max_length=64)),
                ("parts", models.JSONField()),
                ("total", models.PositiveIntegerField()),
                ("done", models.PositiveIntegerField(default=0)),
                ("content", models.BinaryField(null=True)),
                ("made_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("due", models.DateTimeField(default=django.utils.timezone.now, null=True)),
                (
                    "assignment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="print_jobs", to="courses.assignment"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Question",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("oral", "Orally, at the defence"), ("written", "In writing, in the report")],
                        default="oral",
                        max_length=10,
                    ),
                ),
                ("text", models.TextField(max_length=500)),
                ("text_en", models.TextField(blank=True, max_length=500)),
                (
                    "lab",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="questions", to="courses.lab"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Variant",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveSmallIntegerField()),
                ("tasks", models.JSONField(default=list)),
                ("archived", models.BooleanField(default=False)),
                ("revision", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "lab",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="variants", to="courses.lab"
                    ),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="own_variants",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["archived", "number", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Record",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("made_at", models.DateTimeField(auto_now_add=True)),
                ("variant_number", models.PositiveSmallIntegerField()),
                ("what", models.CharField(max_length=100)),
                ("old", models.TextField(blank=True)),
                ("new", models.TextField(blank=True)),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "department",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="records", to="courses.department"
                    ),
                ),
                (
                    "lab",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="courses.lab"
                    ),
                ),
                (
                    "student",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "variant",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="records",
                        to="courses.variant",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.AddField(
            model_name="allocation",
            name="variant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="allocations", to="courses.variant"
            ),
        ),
        migrations.AddConstraint(
            model_name="group",
            constraint=models.UniqueConstraint(
                condition=models.Q(("archived", False)), fields=("department", "name"), name="group_name_unique"
            ),
        ),
        migrations.AddConstraint(
            model_name="lab",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["lab", "practical"])), name="lab_kind_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.UniqueConstraint(fields=("lab", "group"), name="lab_assigned_to_group_once"),
        ),
        migrations.AddIndex(
            model_name="news",
            index=models.Index(condition=models.Q(("to_mail", True)), fields=["id"], name="news_to_mail"),
        ),
        migrations.AddConstraint(
            model_name="variant",
            constraint=models.UniqueConstraint(
                condition=models.Q(("archived", False)),
                fields=("lab", "owner", "number"),
                name="own_variant_number_unique",
            ),
        ),
        migrations.AddConstraint(
            model_name="variant",
            constraint=models.UniqueConstraint(
                condition=models.Q(("archived", False), ("owner", None)),
                fields=("lab", "number"),
                name="bank_variant_number_unique",
            ),
        ),
        migrations.AddConstraint(
            model_name="allocation",
            constraint=models.UniqueConstraint(fields=("assignment", "student"), name="one_variant_per_student"),
        ),
    ]
