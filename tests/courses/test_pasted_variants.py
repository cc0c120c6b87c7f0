"""Tables of variants as printed handouts have them."""

import pytest
from django.urls import reverse
from django.utils import translation

from rivetsite.courses.sheets.reading import SheetError
from rivetsite.courses.sheets.variant_tables import read_pasted, read_variants
from rivetsite.courses.tasks import problem_tasks, read_tasks
from tests.pages import form_with


@pytest.fixture(autouse=True)
def in_english():
    with translation.override("en"):
        yield


def read(text, problems=("truss-gusset",)):
    return read_variants(problem_tasks(problems, [], measured=True), read_pasted(text))


def values(text, *keys):
    readings = ((number, problem_tasks(["truss-gusset"], tasks, measured=True)[0]) for number, tasks in read(text).rows)
    return [(number, *(task.reading.values.get(key) for key in keys)) for number, task in readings]


@pytest.mark.parametrize(
    "text",
    [
        "Вариант\tF, кН\td, мм\n1\t500\t20\n2\t455\t18",
        "Таблица 1 — Исходные данные\n№ вар.\tСила, т\tДиаметр заклёпки, см\n01\t50\t2\n02\t45,5\t1,8",
        "№\tУсилие P (тс)\tДиаметр d в мм\n1.\t50\t20\n2.\t45,5\tØ18",
        "Variant\tLoad [N]\td\n1\t500 000\t20\n2\t455000\t18",
        "Вариант\t1\t2\nР, т\t50\t45,5\nd, мм\t20\t18",
        "Величина\tОбозначение\tЕд. изм.\t1\t2\nСила\tF\tт\t50\t45,5\nДиаметр\td\tмм\t20\t18",
        "Параметр\tВариант\t\n\t1\t2\nF, кН\t500\t455\nd, мм\t20\t18",
        "Вариант\tF\td\n\tт\tсм\n1\t50\t2\n2\t45,5\t1,8",
        "Вариант\tF\td\n1\t2\t3\n1\t500\t20\n2\t455\t18",
        "Вариант\tF\td\tВариант\tF\td\n1\t500\t20\t2\t455\t18",
        "Вариант   F, кН   d, мм\n1   500   20\n2   455   18",
        "| Вариант | F, кН | d, мм |\n|---|---|---|\n| 1 | 500 | 20 |\n| 2 | 455 | 18 |",
    ],
)
def test_a_table_reads_the_same_however_it_is_laid_out(text):
    assert values(text, "force", "d") == [("1", 500, 20), ("2", 455, 18)]


def test_subscripts_come_as_plain_letters_and_a_ditto_repeats_the_cell_above():
    text = "№\t[τср], кгс/см2\t[σ]см\n1\t1400\t320\n2\t»\t300"
    assert values(text, "allow_shear", "allow_bearing") == [("1", 140, 320), ("2", 140, 300)]


def test_one_column_is_not_split_at_its_commas():
    assert values("F, т\n50,5\n45,5", "force") == [("", 505), ("", 455)]


def test_a_unit_over_several_symbols_holds_for_each():
    text = "Вариант\tРазмеры, см\t\n\td\tb\n1\t2\t40"
    assert values(text, "d", "gusset_width") == [("1", 20, 400)]


@pytest.mark.parametrize(
    "heading", ["F, мм", "F·10, кН", "F, 10³ Н", "Марка стали", "Допускаемое напряжение", "F, пуд"]
)
def test_a_heading_that_is_in_doubt_is_named_and_not_read(heading):
    table = read(f"Вариант\td\t{heading}\n1\t20\t5")
    assert table.rows == [("1", [{"d": "20"}])] and table.unread[0].startswith(heading)


def test_a_quantity_of_two_tasks_needs_the_tasks_number():
    table = read("№\t2. F, кН\tF, кН\n1\t300\t400", ["truss-gusset"] * 2)
    assert table.rows == [("1", [{}, {"force": "300"}])] and "several tasks" in table.unread[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("a\tc\n1\t2", "No table"), ("F, кН\tF, т\n1\t2", "the same quantity"), ("№,F,т\n1,50,5", "column of its own")],
)
def test_a_table_that_cannot_be_read_is_refused_with_the_cause(text, cause):
    with pytest.raises(SheetError, match=cause):
        read(text)


def test_the_grid_fills_the_columns_that_a_pasted_table_lacks_and_says_so(client, lab, teacher):
    address = reverse("courses:grid", args=[lab.pk])
    page = client.post(address, {"action": "save", "pasted": "Вариант\tСила, т\tСталь\n5\t45\tСт3\nПримечание"})
    assert not teacher.own_variants.exists()
    for told in ("Сила, т → Tensile force F, kN", "not read: Сталь", "left out: Примечание", "Rivet pitch t, mm: 60"):
        assert told in page.text
    client.post(address, form_with(page, "r0-number") | {"action": "save"})
    variant = teacher.own_variants.get()
    assert (variant.number, read_tasks(lab, variant.tasks)[0].reading.values["force"]) == (5, 450)


def test_text_that_was_not_read_stays_in_its_field(client, lab, teacher):
    page = client.post(reverse("courses:grid", args=[lab.pk]), {"action": "import", "pasted": "что\tэто\n1\t2"})
    assert "что\tэто" in page.text
