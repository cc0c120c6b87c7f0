import re
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from calculations.generator.search import can_fail
from rivetsite.accounts.models import User
from rivetsite.courses.models import Allocation, Department, Variant
from rivetsite.courses.ready_labs import stock_bank
from rivetsite.courses.tasks import read_tasks, verdict_of
from tests.factories import STANDARD_SPECIMEN, DepartmentFactory, TeacherFactory


@pytest.fixture(autouse=True)
def demo_site(db, settings):
    settings.DEMO = True


def run_demo():
    output = StringIO()
    call_command("demo", stdout=output)
    return output.getvalue()


def test_the_printed_passwords_open_an_account_of_each_role():
    printed = re.findall(r"username: (\S+) +password: (\S+)", run_demo())
    users = [(User.objects.get(username=username), password) for username, password in printed]
    assert {user.role for user, password in users if user.check_password(password)} == {"student", "teacher", "admin"}
    assert not User.objects.filter(is_demo=False).exists()


def test_a_second_run_prints_the_same_and_adds_nothing():
    assert run_demo() == run_demo()
    assert [model.objects.count() for model in (Department, User, Variant, Allocation)] == [1, 8, 32, 6]


def test_student_has_the_standard_specimen_and_one_classmate_has_nothing():
    run_demo()
    assert Allocation.objects.get(student__username="student").variant.tasks[0].items() >= STANDARD_SPECIMEN.items()
    assert User.objects.filter(role="student", allocations=None).count() == 1


def test_ready_labs_have_sound_variants_of_which_some_fail_and_questions_in_both_languages():
    for lab in stock_bank(DepartmentFactory()):
        variants = [read_tasks(lab, variant.tasks) for variant in lab.variants.all()]
        assert [task.remarks for tasks in variants for task in tasks if task.remarks] == []
        some_can_fail = any(can_fail(task.problem) for task in variants[0])
        assert {verdict_of(tasks).failed > 0 for tasks in variants} == {some_can_fail, False}, lab
        assert lab.aim and lab.aim_en and lab.questions.exclude(text_en="").count() == lab.questions.count() >= 4


def test_it_refuses_outside_demo_mode(settings):
    settings.DEMO = False
    with pytest.raises(CommandError, match="RIVETSITE_DEMO"):
        run_demo()
    assert not User.objects.exists()


def test_it_leaves_a_real_department_alone():
    DepartmentFactory()
    assert "password" not in run_demo()
    assert not User.objects.exists()


def test_it_does_not_take_over_an_existing_account():
    TeacherFactory(username="teacher")
    with pytest.raises(CommandError, match="taken: teacher"):
        run_demo()
