from rivetsite.submissions.models import Attempt
from tests.factories import MEASURED
from tests.term.teams.pages import Page, client_of, group_of, set_teams


def test_any_member_withdraws_the_report_and_answers_a_comment_on_it(db):
    holder, partner, outsider = group_of(3)
    set_teams([holder, partner])
    Page(holder).type(**MEASURED).press("submit")
    address, client = f"/attempts/{Attempt.objects.get().pk}", client_of(partner.student)
    assert client_of(outsider.student).post(f"{address}/withdraw/").status_code == 404
    assert client.post(f"{address}/withdraw/").url == f"/work/{partner.pk}/"
    assert "Отчёт отозван" in Page(holder).text

    Page(partner).press("submit")
    notes = f"/attempts/{Attempt.objects.get(state='submitted').pk}/notes/"
    client_of(holder.assignment.teacher).post(notes, {"place": "task0-d", "note": "Чем мерили?"})
    assert "оставил замечание" in client.get("/").text
    client.post(notes, {"place": "task0-d", "note": "Микрометром"})
    assert "Микрометром" in Page(holder).text
