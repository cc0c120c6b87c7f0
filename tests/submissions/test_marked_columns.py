import pytest

from rivetsite.submissions.drafts import Seen
from rivetsite.submissions.snapshots.storing import snapshot_of
from rivetsite.submissions.submitting import submit
from rivetsite.submissions.work import Work
from tests.submissions.handout_work import hand_out

STEPS = """# Приращения
table: Отсчёты | 3…6
  measure: u | mm | Отсчёт | 1; 2; 3
  find: g = u − previous(u) | mm | Приращение
end
"""


@pytest.mark.django_db
def test_a_marked_column_names_its_wrong_row_and_keeps_its_empty_cell():
    work = Work(hand_out(STEPS, self_calculation=True), [{"u": "4; 9; 16"}], "Вывод.", {}, [{"g": "—; 5; 8,3"}])
    attempt, _is_new = submit(work, Seen(attempt=1, given=work.given_digest, revision=0, writer=""))
    snapshot = snapshot_of(attempt)
    (answer,) = snapshot.tasks[0].answers
    assert (answer.right, answer.kind) == ("—; 5; 7\u00a0мм", "wrong") and answer.hint.endswith(" 3.")
    assert "Ход расчёта" in snapshot.worked_paper and "Ход расчёта" not in snapshot.paper
