"""What makes a render slow is counted here: layouts, elements, and the length of what cannot break."""

import io
import re
from html import unescape

import pytest
from PIL import Image
from pypdf import PdfReader

from calculations.blocks import Paragraph, Picture
from reports import paging, renderer
from reports.document import Report, Task
from reports.kept import KeptReport
from reports.pdf import html_to_pdf, render_pdf
from reports.set_aside import without_drawings
from rivetsite.courses.forms.labs import MOST_QUESTIONS
from rivetsite.submissions.workpage.texts import MAX_TEXT_LENGTH
from tests.calculations.support import solve
from tests.pages import pdf_pages
from tests.reports.by_hand import encoded, pdf_of
from tests.reports.page_faults import faults

CRAFTED = {
    "short lines": "ж\n",
    "one word": "ж",
    "long words": "ж" * 150 + " ",
    "spaces that do not break": "ж( ",
    "soft hyphens": "ж\u00ad ",
    "signs that are escaped": "ж<&",
    "powers": "ж⁻²",
    "units": "ж/м " * 19 + "\n",
}
DRAWING = '<svg xmlns="http://www.w3.org/2000/svg" width="20mm" height="9mm"><text y="20">{}</text></svg>'


@pytest.fixture
def layouts(monkeypatch):
    pages, lay_out = [], renderer.Renderer._lay_out

    def counted(*args, **options):
        document = lay_out(*args, **options)
        pages.append(len(document.pages))
        return document

    monkeypatch.setattr(renderer.Renderer, "_lay_out", counted)
    return pages


@pytest.mark.parametrize("piece", CRAFTED.values(), ids=CRAFTED)
def test_the_most_that_a_student_may_type_stays_simple_and_whole(monkeypatch, piece):
    monkeypatch.setattr(renderer.Renderer, "render", lambda self, parts, *rest: parts[0])
    answer = piece * (MAX_TEXT_LENGTH // len(piece))
    html = render_pdf(Report(replies=(("Why?", answer),) * MOST_QUESTIONS))
    answers = html[html.index('<p class="question">') :]
    text = unescape(re.sub("<[^>]*>", "", answers.replace("</p>", "\n")))
    assert len(re.findall(r"<\w", answers)) < 1500
    assert sum(len(word) for word in re.split(r"(?<!\() |[\n\u200b]", text) if len(word) > 40) < 4000
    assert "\u00ad" not in text
    assert [text.count(sign) for sign in "ж<&/"] == [MOST_QUESTIONS * answer.count(sign) for sign in "ж<&/"]


def test_an_endless_word_prints_whole_and_within_the_margins():
    word = "".join(f"w{number}" for number in range(900))
    pdf = render_pdf(Report(own_words=word))
    assert word in "".join(re.sub(r"\s|\u200b", "", page.rpartition(" ")[0]) for page in pdf_pages(pdf))
    assert faults(pdf) == []


def test_a_long_report_is_laid_out_again_only_within_the_budget_of_pages(monkeypatch, layouts):
    blocks = [*(Paragraph(f"Строка {number}.") for number in range(11)), Picture("", "a", "Схема")]
    pictures = {"stored": {"id": encoded(Image.new("L", (400, 600)), "PNG")}, "pictures": {"a": "id"}}
    pdf_of(*blocks, **pictures)
    assert len(layouts) > 1
    monkeypatch.setattr(paging, "MOST_PAGES", 2 * layouts[0] - 1)
    layouts.clear()
    pdf_of(*blocks, **pictures)
    assert len(layouts) == 1


def test_the_only_link_in_the_file_is_the_reports_own():
    report = Report(tasks=(Task.of(solve("glue-lap")),), link="https://labs.test/r/x/")
    pages = PdfReader(io.BytesIO(render_pdf(report))).pages
    assert {link["/A"]["/URI"] for page in pages for link in page.get("/Annots", ())} == {report.link}


@pytest.mark.parametrize("line", ["Строка", '<a href="https://labs.test/">Строка</a>'])
def test_a_hole_is_found_whether_or_not_the_text_has_links(line):
    figure = '<figure><svg xmlns="http://www.w3.org/2000/svg" height="600" width="9"></svg></figure>'
    body = f"<p>{line}</p>" * 18 + figure + "<p>Далее</p>" * 30
    assert faults(render_pdf(KeptReport.of(Report(), "Тема", body))) == []


def test_a_drawing_stays_in_the_page_if_styles_may_select_it_or_it_is_not_xml():
    assert "<svg" not in without_drawings(DRAWING.format("a b"), {})
    assert "<svg" in without_drawings("<style>svg { display: block }</style>" + DRAWING.format("a b"), {})
    assert "a b" in pdf_pages(html_to_pdf(DRAWING.format("a&nbsp;b")))[0]
