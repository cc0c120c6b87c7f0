from django.urls import reverse

from calculations.measuring import measured_well
from rivetsite.courses.models.problems import find_problem
from tests.factories import MEASURED
from tests.pages import form_with
from tests.submissions.handout_work import publish

ROD = """# Стержень
## Опыт
table: Замеры | 3…6
  measure: d | mm | Диаметр | 20,1; 20; 19,9
end
find: D = mean(d) | mm | Средний диаметр
"""


def test_one_true_size_stands_for_a_column_of_readings(term):
    term = term(1)
    term.lab.problems = [key := publish(term.lab.department, ROD)]
    term.lab.save()
    column = find_problem(key).input("d")
    true = column.read(term.add(1, {"d": "20"}).values[0]["d"])
    assert measured_well(column, (20.1, 20, 19.9, 20), true, 2, 0.1)
    assert not measured_well(column, (20, 20, 20, 25), true, 2, 0.1)


def test_a_page_opened_before_a_correction_accepts_nothing(term):
    term = term(1)
    piece = term.add(1, MEASURED)
    attempt = term.submit(term.generate(failing=0)[0])
    address = reverse("submissions:review", args=[attempt.pk])
    typed = {"action": "accept", "grade": "5", "comment": "Good"}
    stale = form_with(term.teacher.get(address), "revision")
    term.correct(piece, MEASURED | {"gusset_width": "437"})
    refused = term.teacher.post(address, stale | typed)
    assert "corrected while your page was open" in refused.text and not attempt.decisions.exists()
    again = form_with(refused, "revision")
    assert again["comment"] == "Good"
    term.teacher.post(address, again | typed)
    assert attempt.decisions.get().grade == 5
