import io
import re
from dataclasses import replace

import pytest
from django.utils import translation
from pypdf import PdfReader

from calculations.blocks import (
    Axis,
    Check,
    Curve,
    Display,
    Figure,
    Graph,
    Heading,
    Listing,
    Paragraph,
    Picture,
    Prose,
    Step,
    Styled,
    Table,
    Writing,
)
from calculations.expressions import Quantity
from calculations.markup import SECTION
from calculations.units import MILLIMETRE
from reports.document import Report, Task
from reports.drawings import can_be_printed, has_specimen
from reports.drawings.kit.canvas import FONTS
from reports.glyphs import with_available_glyphs
from reports.html import preview_html, scheme_html, worksheet_html
from reports.pdf import html_to_pdf
from tests.calculations.support import solve
from tests.pages import pdf_text
from tests.reports.by_hand import pdf_of, sheet_of

A, B = Quantity("a", 2, MILLIMETRE, exact=True), Quantity("b", 3, exact=True)
C = Quantity("c", 6, MILLIMETRE, formula=A * B)
AXIS = Axis("a", "Length", MILLIMETRE)
GRAPH = Graph("", "graph", "", AXIS, (Curve(AXIS, ((1, 2), (2, 5))),))


@pytest.fixture(autouse=True)
def _english():
    with translation.override("en"):
        yield


def html_of(*blocks, **options):
    return worksheet_html(sheet_of(*blocks), 4, **options).replace("\u00a0", " ")


def test_headings_and_written_sections_are_numbered_on_two_levels():
    html = html_of(Heading("a", 2), Heading("b", 2), Heading("c", 2), Writing("w", "d"), Heading("e", 2))
    assert re.findall(r"<h[34]>(.*?)<", html) == ["4.1 a", "4.1.1 b", "4.1.2 c", "4.2 d", "4.2.1 e"]


def test_formulas_share_one_numbering_and_illustrations_another():
    borrowed = Figure("", "f", "Joint", borrowed=lambda: solve("truss-gusset"))
    html = html_of(Display((A * B,)), Step("", C), Picture("See {number}.", "p", ""), GRAPH, borrowed)
    assert re.findall(r'"number">(.*?)<', html) == ["(4.1)", "(4.2)"]
    assert re.findall(r">(Figure [^<(]*)", html) == ["Figure 4.1", "Figure 4.2", "Figure 4.3 — Joint "]
    assert "<p>See 4.1.</p>" in html and 'class="legend"' in html and "<p></p>" not in html


def test_a_formula_of_the_theory_ends_in_a_comma_only_if_its_sentence_goes_on():
    html = html_of(Display((A,)), Prose((Styled("where $a$ is a side."),)), Display((B,)), Prose((Styled("Next"),)))
    assert re.findall(r'(.)<span class="number">', html) == [",", "."] and '<p class="where">where' in html


def test_a_reference_gets_its_section_in_any_sentence():
    words = f"table {SECTION}1"
    blocks = Prose((Styled(words, bold=True),)), Table("", words, ((words, 0),), ((words,),))
    html = worksheet_html(sheet_of(*blocks, conclusion=[words]), 4)
    assert html.count("table 4.1") == 5 and SECTION not in html


@pytest.mark.parametrize(("lead", "printed"), [("Area", "<p>Area:</p>"), ("So:", "<p>So:</p>"), ("", "")])
def test_a_steps_lead_ends_in_one_mark(lead, printed):
    assert f'<div class="step">{printed}<div class="formula">' in html_of(Step(lead, C))


def test_values_with_no_label_still_read_well():
    assert "<li><i>a</i> = 2 mm;</li><li>steel.</li>" in html_of(Listing("", (A, ("", "steel"))))
    assert "where <i>a</i> — a value in mm.</p>" in html_of(Step("", C))


def test_a_check_prints_its_own_sentence_and_in_a_cell_the_verdict_of_that_row_alone():
    check = Check("k", "Gap", A, C, others=(Check("k", "Gap", C, A),), text="Row 2 is out.")
    html = html_of(check, Table("", "", (("Gap", 0),), ((check,),)))
    assert '<p class="check fails">Row 2 is out.</p>' in html and '<td class="value holds">holds</td>' in html


def test_a_written_section_is_plain_text_or_a_marked_place_with_the_prompt():
    writing = Writing("w", "Analysis", "Describe the break")
    assert "Describe the break" in html_of(writing)
    html = html_of(writing, writings={"w": "<b>$x$\n\nMore"})
    assert "<p>&lt;b&gt;$x$</p><p>More</p>" in html and "Describe" not in html


def test_a_drawing_that_cannot_be_borrowed_leaves_its_reason():
    assert "No room for &lt;b&gt;" in html_of(Figure("", "f", "", borrowed=lambda: "No room for <b>"))


def test_the_preview_has_pictures_and_graphs_but_no_prose():
    html = preview_html(sheet_of(Prose((Styled("Theory"),)), Picture("", "p", ""), GRAPH), pictures={"p": '/p?"'})
    assert '<img src="/p?&quot;"' in html and "<svg" in html and "Theory" not in html


def test_a_handouts_scheme_is_a_borrowed_drawing_or_the_teachers_picture_or_nothing():
    picture, drawing = Picture("", "p", ""), Figure("", "f", "", borrowed=lambda: solve("truss-gusset"))
    pictures = {"p": "/p"}
    assert "<svg" in scheme_html(sheet_of(picture, drawing).problem, {}, pictures=pictures)
    assert "<img" in scheme_html(sheet_of(picture).problem, {}, pictures=pictures)
    assert scheme_html(sheet_of(replace(picture, is_photo=True)).problem, {}, pictures=pictures) == ""
    assert not has_specimen("handout") and not can_be_printed("handout")


def test_a_task_stored_before_handouts_still_loads():
    data = Report().to_json() | {"tasks": [{"problem": "glue-lap", "inputs": {}, "measured": True, "answers": None}]}
    assert Report.from_json(data).tasks == (Task("glue-lap", {}),)


def fonts_of(pdf):
    pages = PdfReader(io.BytesIO(pdf)).pages
    return {font["/BaseFont"] for page in pages for font in page["/Resources"]["/Font"].values()}


def test_powers_and_diameters_need_no_second_font():
    text = "2,1·10⁵; 4,6·10⁻⁶; 10¹⁰; ⌀16"
    pdf = pdf_of(Paragraph(text))
    assert "2,1·10⁵;4,6·10−6;1010;Ø16" in pdf_text(pdf).replace(" ", "")
    drawn = html_to_pdf(f'<svg><text y="20" font-family="{FONTS}">{text}</text></svg>')
    assert all(re.search("Liberation|Times", font) for font in fonts_of(pdf) | fonts_of(drawn))


def test_respelling_leaves_tags_and_the_title_alone():
    html = '<title>10⁻⁶</title><img alt="10⁻⁶">10²'
    assert with_available_glyphs(html + " 10⁻²") == html + ' 10<sup class="power">−2</sup>'
