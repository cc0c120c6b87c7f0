import io
import re
from dataclasses import replace

import pytest
from PIL import Image
from pypdf import PdfReader

from calculations.blocks import Paragraph, Picture
from calculations.expressions import Quantity
from calculations.units import MILLIMETRE
from reports import renderer
from reports.document import Report, Task
from reports.line_breaks import with_sound_breaks
from reports.pdf import html_to_pdf, render_pdf
from reports.prose import where_html
from tests.calculations.support import solve
from tests.pages import pdf_pages
from tests.reports.by_hand import encoded, pdf_of, readings
from tests.reports.page_faults import SUBJECTS, WORDS, faults, random_pdf


def lines(count, word="Строка"):
    return [Paragraph(f"{word} {number}.") for number in range(count)]


def with_pictures(*blocks):
    """Each picture is 159 mm high."""
    keys = [block.key for block in blocks if isinstance(block, Picture)]
    stored = {"id": encoded(Image.new("L", (400, 600)), "PNG")}
    return pdf_of(*blocks, stored=stored, pictures=dict.fromkeys(keys, "id"))


@pytest.mark.parametrize("subject", SUBJECTS)
def test_random_reports_have_no_holes_no_stub_of_a_last_page_and_clear_margins(subject):
    assert [faults(random_pdf(subject, seed)) for seed in range(3)] == [[], [], []]


def test_the_measure_sees_each_kind_of_fault():
    pages = ["<p>Титул</p>", "<p>Мало</p>", '<p style="margin-left: -25mm">Конец</p>']
    found = faults(html_to_pdf('<div style="break-after: page"></div>'.join(pages)))
    assert [re.sub(r"\d+%", "N", fault) for fault in found] == [
        "page 2: N empty",
        "page 3: ink in a margin",
        "page 3: under four lines",
    ]


def test_figures_that_do_not_fit_move_past_the_text_and_keep_their_order():
    pictures = [Picture("", key, f"Схема {key}") for key in "ab"]
    pdf = with_pictures(*lines(12), *pictures, *lines(50, "Далее"))
    text = " ".join(pdf_pages(pdf))
    assert faults(pdf) == []
    assert text.index("Далее 0.") < text.index("Рисунок 2.1") < text.index("Рисунок 2.2") < text.index("3 Вывод")
    assert re.findall(r"Далее (\d+)", text) == [str(number) for number in range(50)]
    assert not [name for name in PdfReader(io.BytesIO(pdf)).named_destinations if name.startswith("block")]


def test_a_short_table_with_no_text_after_it_breaks_and_says_so():
    pdf = pdf_of(*lines(19), readings(12, 3))
    assert faults(pdf) == []
    assert "Продолжение таблицы 2.1" in pdf_pages(pdf)[2]


def test_a_picture_with_no_text_after_it_shrinks_into_the_room_that_is_left():
    pdf = with_pictures(*lines(11), Picture("", "a", "Схема"))
    assert faults(pdf) == []
    assert "Рисунок 2.1" in pdf_pages(pdf)[1]


@pytest.mark.parametrize("count", range(29, 34))
def test_the_last_page_never_has_under_four_lines(count):
    assert faults(pdf_of(*lines(count))) == []


@pytest.mark.parametrize("words", [0, 20, 60])
def test_the_main_lab_is_laid_out_once(monkeypatch, words):
    layouts, lay_out = [], renderer.Renderer._lay_out
    monkeypatch.setattr(
        renderer.Renderer, "_lay_out", lambda *args, **options: layouts.append(1) or lay_out(*args, **options)
    )
    report = Report(tasks=(Task.of(solve("truss-gusset")),))
    assert faults(render_pdf(replace(report, equipment=" ".join((WORDS * 9)[:words])))) == []
    assert len(layouts) == 1


def test_the_long_table_of_a_large_group_stays_within_the_margins():
    pdf = render_pdf(Report(tasks=(Task.of(solve("rivet-group", rivets="5×8 50×50")),)))
    assert faults(pdf) == []
    heads = [page for page in pdf_pages(pdf) if "x′, мм" in page]
    assert heads and all("Продолжение таблицы" in page for page in heads[1:])


def test_a_unit_never_breaks_at_its_slash_wherever_the_line_ends():
    texts = [Paragraph("и " * count + "жёсткость равна 125 Н/мм.") for count in range(22, 34)]
    pages = PdfReader(io.BytesIO(pdf_of(*texts))).pages
    assert sum(page.extract_text().count("Н/мм") for page in pages) == len(texts)


def test_a_parts_number_stays_with_its_name_and_addresses_may_still_break():
    html = "<figcaption>Рисунок 2.1\u00a0— Шов: 1\u00a0— лист; 3\u00a0— заклёпка, a.ru/b/c</figcaption>"
    assert with_sound_breaks(html) == html.replace("— л", "—\u00a0л").replace("— з", "—\u00a0з")


def test_a_where_line_explains_a_symbol_once():
    twins = [Quantity("d", 20, MILLIMETRE, label=label) for label in ("Диаметр", "Диаметр заклёпки")]
    assert where_html(twins).count("<i>d</i>") == 1
