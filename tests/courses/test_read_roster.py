"""`import_roster --dry-run --json`, which must need no database."""

import io
import json
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlwt
from django.core.management import CommandError, call_command
from odf import opendocument, table, text

SAMPLES = Path(__file__).parent / "rosters"
EXPECTED = json.loads((SAMPLES / "expected.json").read_text(encoding="utf-8"))
TWO = [("Ёлкин", "Пётр", "Ильич"), ("Ким", "Дарья", "")]
CELLS = [
    ["Список группы"],
    [],
    ["№", "ФИО", "Группа"],
    [1, "Ёлкин Пётр Ильич", 2101],
    [2, "Ким Дарья", 2101],
    ["Итого", 2],
]


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "roster").write_bytes(content.encode() if isinstance(content, str) else content)
        printed, read.messages = io.StringIO(), io.StringIO()
        options = ["--dry-run", "--json", "--language=en"]
        call_command("import_roster", tmp_path / "roster", *options, stdout=printed, stderr=read.messages)
        return json.loads(printed.getvalue())

    return read


def names(people):
    return [(person["last_name"], person["first_name"], person["middle_name"]) for person in people]


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def xlsx(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Лист1")
    for y, row in enumerate(rows):
        for x, value in enumerate(row):
            sheet.write(y, x, value)
    return book


def ods(rows):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Лист1")
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for value in row or [""]:
            line.addElement(cell := table.TableCell(valuetype="string"))
            cell.addElement(text.P(text=str(value)))
    book.spreadsheet.addElement(sheet)
    return book


@pytest.mark.parametrize("name", EXPECTED)
def test_a_sample_reads_as_expected(read, name):
    assert read((SAMPLES / name).read_bytes()) == EXPECTED[name]


@pytest.mark.parametrize("book", [xlsx, xls, ods])
def test_a_workbook_reads_like_text(read, book):
    people = read(saved(book(CELLS)))
    assert (names(people), people[0]["group"]) == (TWO, "2101")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251"])
@pytest.mark.parametrize(("delimiter", "line_end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_any_encoding_delimiter_and_line_end(read, encoding, delimiter, line_end):
    content = line_end.join(delimiter.join(map(str, row)) for row in CELLS)
    assert names(read(content.encode(encoding))) == TWO


@pytest.mark.parametrize(
    "content",
    [
        "отчество;ИМЯ;Фамилия\nИльич;Пётр;Ёлкин\n;Дарья;Ким",
        "Surname,First name,Middle name\nЁлкин,Пётр,Ильич\nКим,Дарья,-",
        "Name\nЁлкин Пётр Ильич\nКим Дарья\n\nTotal: 2",
        "First name,Last name,ID number\nПётр Ильич,Ёлкин,1\nДарья,Ким,2",
        "1;Ёлкин;Пётр;Ильич\n2;Ким;Дарья;",
        "Пётр;Ильич;Ёлкин\nДарья;;Ким",
        "Группа ПГС-21, 1 курс\n1 ЁЛКИН ПЁТР ИЛЬИЧ\n2 ким дарья\nСтароста: Ким Д.",
        "Пётр Ильич Ёлкин\nКим (Ли) Дарья",
        '"Ёлкин, Пётр Ильич"\n"Ким, Дарья"',
        "sep=;\nФИО;Примечание\nЁлкин\u00a0Пётр\u200b Ильич;а, б, в\nФИО;Примечание\nKим Дарья;г, д",
        "Фамилия, имя, отчество;Подпись\nЕ\u0308лкин Пётр Ильич;\nКим Дарья;",
        "Группа;ФИО\nГруппа 1;Ёлкин Пётр Ильич\nГруппа 1;Ким Дарья\nВсего;2",
    ],
)
def test_the_same_two_people_in_many_layouts(read, content):
    assert names(read(content)) == TWO


def test_without_a_header_the_group_and_the_address_are_recognised(read):
    people = read("1\tЁлкин П.И.\tПГС-21\tE@Example.org\n2\tКим Д.\tПГС-21\t")
    assert list(people[0].values()) == ["Ёлкин", "П.", "И.", "ПГС-21", "e@example.org"]


def test_namesakes_stay_and_a_repeated_person_does_not(read):
    people = read("ФИО;Почта\nКим Дарья;\nКим Дарья;\nЛи Ян;li@example.org\nЛи Ян;LI@example.org")
    assert [person["last_name"] for person in people] == ["Ким", "Ким", "Ли"]


def test_errors_name_their_rows(read):
    with pytest.raises(CommandError):
        read(
            "ФИО;Почта\nКим Дарья;kim@\n\n;li@example.org\nИванов 2 Иван;\n"
            + "Ёлкин Пётр".encode().decode("cp1251", "replace")
        )
    expected = ("Row 2: “kim@” is not an e-mail", "Row 4: There is no surname", "Row 5: “Иванов", "Row 6: The letters")
    assert all(message in read.messages.getvalue() for message in expected)


def test_a_faulty_first_person_is_never_dropped_in_silence(read):
    read("Ёлкин Пётр 2\nКим Дарья\nЛи Ян")
    assert "Row 1: Passed over" in read.messages.getvalue()
    with pytest.raises(CommandError):
        read("1. Ёлкин Пётр 2\n2. Ким Дарья\n3. Ли Ян")


def test_a_broken_formula_in_the_number_column_costs_no_student(read):
    people = read("№;ФИО\n#ССЫЛКА!;Ёлкин Пётр\n#N/A;Ким Дарья\n# выгружено 1 сентября;\n")
    assert [person["last_name"] for person in people] == ["Ёлкин", "Ким"]


def packed_zeros():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as bundle:
        bundle.writestr("xl/worksheets/sheet1.xml", bytes(41 * 2**20))
    return content.getvalue()


def far_cell():
    book = xlsx(CELLS)
    book.active["XFD1048576"] = "x"
    return saved(book)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: b"x" * (5 * 2**20 + 1), "larger than 5 MB"),
        (lambda: "Ким Дарья\n" * 5001, "more than 5000 rows"),
        (packed_zeros, "too large once unpacked"),
        (far_cell, "too large once unpacked"),
        (lambda: saved(xlsx(CELLS))[:900], "damaged"),
        (lambda: b"%PDF-1.7 ...", "not a table"),
        (lambda: "\n;;\n", "empty"),
        (lambda: "1;2\n3;4", "One column must hold"),
    ],
)
def test_a_file_that_cannot_be_a_roster_is_refused_with_the_cause(read, content, message):
    with pytest.raises(CommandError, match=message):
        read(content())
