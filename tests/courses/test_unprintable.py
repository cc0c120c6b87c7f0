import pytest
from django.urls import reverse

from tests.factories import AdminFactory

IN_NO_FONT = "\u0378"
WARNING = "will not print"


def respell(row, field):
    setattr(row, field, f"Ли{IN_NO_FONT}")
    row.save()


@pytest.mark.parametrize(("field", "label"), [("title", "Title of the work"), ("aim_en", "Aim in English")])
def test_a_labs_page_names_the_field(client, teacher, lab, field, label):
    address = reverse("courses:lab", args=[lab.pk])
    assert WARNING not in client.get(address).text
    respell(lab, field)
    assert f"<li>{label}: (U+0378)</li>" in client.get(address).text


def test_a_labs_page_names_the_question(client, teacher, lab):
    lab.questions.create(text=f"Почему {IN_NO_FONT}?", text_en="Why?")
    assert "<li>Why?: (U+0378)</li>" in client.get(reverse("courses:lab", args=[lab.pk])).text


def test_the_pages_that_offer_slips_name_the_student(client, teacher, work, group):
    addresses = [reverse("courses:group", args=[group.pk]), reverse("courses:student", args=[work.student_id])]
    assert not any(WARNING in client.get(address).text for address in addresses)
    respell(work.student, "last_name")
    assert all(f"{work.student.full_name}: (U+0378)" in client.get(address).text for address in addresses)


def test_an_admin_is_told_of_the_title_page(client, group):
    client.force_login(AdminFactory(department=group.department, language="en"))
    assert WARNING not in client.get(reverse("courses:department")).text
    respell(group.department, "university")
    assert "University: (U+0378)" in client.get(reverse("courses:department")).text
