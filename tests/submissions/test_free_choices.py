from calculations.marking.questions import questions_of
from calculations.problems import get_problem
from rivetsite.courses.tasks import VariantTask
from rivetsite.submissions.answers import AnswerSheet
from rivetsite.submissions.marked import _right
from rivetsite.submissions.views.work_context import _accuracy


def test_a_free_choice_has_no_tolerance_and_no_one_right_value():
    problem = get_problem("seam-design")
    task = VariantTask(0, problem.all_given, dict(problem.example))
    questions = {each.key: each for each in questions_of(task.sheet)}
    for key in ("d", "holes", "shank_allowance"):
        assert _accuracy(questions[key], AnswerSheet(task, task, {}, 1)).startswith("На ваш выбор")
    # Twice the sheet's 8 mm.
    assert _right(task.sheet, questions["d"]) == "на выбор; в образце решения 16\u00a0мм"
