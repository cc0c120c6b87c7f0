import re

import pypdfium2
import pytest

from calculations.blocks import Paragraph, Prose, Styled, Table
from reports.html import worksheet_html
from tests.pages import pdf_pages
from tests.reports.by_hand import pdf_of, readings, sheet_of

MM = 72 / 25.4


def characters(pdf):
    """Each one below the title page, with its box in millimetres, from the bottom left."""
    for page in list(pypdfium2.PdfDocument(pdf))[1:]:
        text = page.get_textpage()
        for index in range(text.count_chars()):
            if (char := text.get_text_range(index, 1)).strip():
                yield char, [side / MM for side in text.get_charbox(index)]


def within_side_margins(pdf):
    return all(left > 29.5 and right < 195.5 for _char, (left, _bottom, right, _top) in characters(pdf))


@pytest.mark.parametrize(
    ("language", "words"), [("ru", "Продолжение таблицы 2.%d"), ("en", "Table 2.%d (continued)")], ids=["ru", "en"]
)
def test_long_tables_repeat_their_heads_under_the_right_number_on_continued_pages_only(language, words):
    pdf = pdf_of(readings(70, 1), readings(30, 2), *[Paragraph("Текст.")] * 40, language=language)
    table = continued = 0
    for page in pdf_pages(pdf)[1:]:
        rows = [int(row) for row in re.findall(r"(\d+)001", page)]
        if rows and rows[0] > 1:
            continued += 1
            assert re.match(re.escape(words % table) + r" ?№ x ?1", page)
        assert page.count(words.split("2.")[language == "en"][3:]) == bool(rows and rows[0] > 1)
        table += rows.count(1)
    assert (table, continued) == (2, 3)
    assert max(top for _char, (*_others, top) in characters(pdf)) < 297 - 20


def test_a_table_of_few_tall_rows_with_fixed_shares_is_continued_too():
    table = Table("", "Опыты", (("Описание", 1), ("Итог", 3)), (("слово " * 20, "да"),) * 6)
    assert pdf_pages(pdf_of(table))[2].startswith("Продолжение таблицы 2.1")


@pytest.mark.parametrize("lines", range(20, 26))
def test_a_caption_never_parts_from_its_first_rows(lines):
    pages = pdf_pages(pdf_of(*[Paragraph("Текст.")] * lines, readings(13, 1)))
    first = next(page for page in pages if "Таблица 2.1" in page)
    assert "1001" in first and "2001" in first and "Продолжение" not in first


def test_a_wide_table_is_cut_into_parts_that_repeat_the_first_column_and_break_no_number():
    pdf = pdf_of(readings(2, 40))
    text = " ".join(pdf_pages(pdf))
    assert all(f"{row * 1000 + column}" in text for row in (1, 2) for column in range(1, 41))
    assert text.count("Таблица 2.1 — Показания") == 1
    assert text.count("№") == text.count("Продолжение таблицы 2.1") + 1 == 3
    assert within_side_margins(pdf)


def test_smaller_type_comes_before_cutting():
    assert "Продолжение" not in " ".join(pdf_pages(pdf_of(readings(2, 15))))


def test_long_words_stay_out_of_the_margin():
    word = "Щ" * 150
    table = Table("", word, ((word, 0), ("б", 0)), ((word, word),))
    assert within_side_margins(pdf_of(Prose((Styled("а "), Styled(word, bold=True), Styled(word)), "–", 2), table))


def test_on_a_page_a_wide_table_stays_whole_in_a_box_of_its_own():
    html = worksheet_html(sheet_of(readings(20, 40)))
    assert html.count("<table") == html.count('class="table-box"') == 1
    assert "style=" not in html and "blank-row" not in html
