import io
import json
from dataclasses import replace

import pytest
from pypdf import PdfReader

from reports.document import Report, Task, TitlePage
from reports.pdf import assets_folder, render_pdf
from reports.renderer import AssetFetcher
from tests.calculations.support import solve
from tests.pages import pdf_pages


@pytest.fixture
def report():
    title_page = TitlePage(university="Политех", student="Ёлкин П. И.", group="25МС-1", number="2", variant="7")
    return Report(title_page, (Task.of(solve("truss-gusset")),), own_words="Моё <b>мнение</b> & $x_{1}$")


def test_the_report_has_its_parts_in_order_and_keeps_users_text_as_text(report):
    title, *body = pdf_pages(render_pdf(report))
    assert all(fact in title for fact in ("Политех", "Ёлкин П. И.", "25МС-1", "№ 2", "Вариант 7"))
    text = " ".join(body)
    parts = ("1 Цель работы", "Рисунок 2.1 —", "Таблица 2.1 —", "Таблица 2.2 —", "Таблица 2.3 —", "3 Вывод")
    assert [text.index(part) for part in parts] == sorted(text.index(part) for part in parts)
    assert "147,1 ≤ 160" in text
    assert "Моё <b>мнение</b> & $x_{1}$" in text
    assert "ЧЕРНОВИК" not in title + text


def test_an_english_draft_is_marked_on_every_page_and_uses_points(report):
    texts = pdf_pages(render_pdf(replace(report, language="en", draft=True)))
    assert all("DRAFT" in text for text in texts)
    assert "147.1 ≤ 160" in " ".join(texts)


def test_a_report_comes_back_whole_from_json(report):
    assert Report.from_json(json.loads(json.dumps(report.to_json()))) == report


def test_the_renderer_reads_only_the_reports_own_pictures(tmp_path):
    stranger = tmp_path / "stranger.svg"
    stranger.write_text("<svg/>")
    fetcher = AssetFetcher(assets_folder())
    assert fetcher.fetch((assets_folder() / "root.svg").as_uri()).read().startswith(b"<svg")
    with pytest.raises(ValueError, match="Not an asset"):
        fetcher.fetch(stranger.as_uri())


def test_the_file_declares_pdf_a_2b_and_holds_its_fonts_and_colour_profile(report):
    reader = PdfReader(io.BytesIO(render_pdf(report)))
    metadata = reader.root_object["/Metadata"].get_data().decode()
    assert 'pdfaid:part="2"' in metadata and 'pdfaid:conformance="B"' in metadata
    assert "/DestOutputProfile" in reader.root_object["/OutputIntents"][0]
    fonts = [font["/DescendantFonts"][0] for font in reader.pages[0]["/Resources"]["/Font"].values()]
    assert fonts and all("/FontFile2" in font["/FontDescriptor"] for font in fonts)
