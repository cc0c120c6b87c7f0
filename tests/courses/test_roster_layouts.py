"""Rosters in which a student is easily lost or misread."""

import pytest
from django.utils import translation

from rivetsite.courses.rosters.people import read_roster
from rivetsite.courses.rosters.source import source_of_text
from tests.courses.test_roster_kinds import read


def notes(text):
    with translation.override("en"):
        return [note for line in read_roster(source_of_text(text).parts).lines for note in line.notes]


@pytest.mark.parametrize(
    ("content", "people"),
    [
        ("№;ФИО;№;ФИО\n1;Цой Олег;3;Ким Анна\n2;Жук Иван;;", ["Цой|Олег", "Жук|Иван", "Ким|Анна"]),
        ("А-1;А-2\nЦой Олег;Ким Анна\n;Жук Иван", ["Цой|Олег|А-1", "Ким|Анна|А-2", "Жук|Иван|А-2"]),
        ("Цой Олег, Ким Анна, Жук Иван", ["Цой|Олег", "Ким|Анна", "Жук|Иван"]),
        ("García López, José Luis", ["García López|José|Luis"]),
        ("ФИО;ФИО (родителя)\nЦой Олег;Цой Анна", ["Цой|Олег"]),
        ("ФИО;Руководитель\nЦой Олег;Ким Анна", ["Цой|Олег"]),
        ("Студент;Родитель\nФИО;ФИО\nЦой Олег;Цой Анна", ["Цой|Олег"]),
        ("Name\tFirst Join\tLast Leave\nTariq Stone\t1\t2", ["Stone|Tariq"]),
        ("Name;Vorname;E-Mail\nWeber;Jens;w@x.de", ["Weber|Jens"]),
        ("Sukunimi;Etunimi;Sähköposti\nAho;Anna;a@x.fi\nNiemi;Eero;n@x.fi", ["Aho|Anna", "Niemi|Eero"]),
        ("Niemi;Eero;\nAho;Anna;a@x.fi", ["Niemi|Eero", "Aho|Anna"]),
        ("Азамат Бакыт уулу\nАсанов Бакыт уулу", ["Бакыт уулу|Азамат", "Асанов|Бакыт уулу"]),
        ("ФИО;Группа\nЦой Олег;А-1\nКим Анна;\nЖук Иван;А-2", ["Цой|Олег|А-1", "Ким|Анна|А-1", "Жук|Иван|А-2"]),
        ("Full name,Groups\nAlice Reed,A1\nTom Page,", ["Reed|Alice|A1", "Page|Tom"]),
    ],
)
def test_every_student_is_read_and_nobody_else(tmp_path, content, people):
    assert read(tmp_path, content) == people


@pytest.mark.parametrize("mark", [";", ", "])
def test_names_in_a_column_with_no_heading_are_reported(mark):
    first, second = notes(f"Цой Олег{mark}Ким Анна\nЖук Иван{mark}Ли Дарья")
    assert "“Ким Анна” in column 2 was not read" in first and "Ли Дарья" in second


def test_a_surname_that_may_be_double_gets_a_note():
    (note,) = notes("Mary Jane Watson\nJosé García López\nLudwig van Beethoven")
    assert "“López”" in note


def test_a_title_that_gave_the_group_says_so():
    assert notes("Группа А-1\nЦой Олег\nГруппа А-2\nКим Анна")[0] == "The rows below belong to group А-1."


def test_a_row_with_two_groups_says_each_thing_once():
    assert notes('First name,Last name,Groups\nSukarno,,"A, B"') == ["There is no first name.", "Also in group B."]
