import re

import pypdfium2
import pytest

from reports import coverage
from reports.document import Report
from reports.glyphs import with_available_glyphs
from reports.kept import KeptReport
from reports.line_breaks import with_sound_breaks
from reports.pdf import html_to_pdf, render_pdf
from reports.typesetting import lines_of, with_few_lines
from rivetsite import checks
from tests.reports.test_blocks import fonts_of


def pages_of(pdf):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf)]


@pytest.fixture
def latin_only(monkeypatch):
    monkeypatch.setattr(coverage, "_covered", lambda: bytearray(b"\1" * 0x250).ljust(0x110000, b"\0"))
    coverage._prints.cache_clear()
    yield
    coverage._prints.cache_clear()


@pytest.mark.parametrize("count", [49, 50, 51, 2000])
def test_lines_past_the_limit_run_on_and_none_is_lost(count):
    typed = [str(number) for number in range(count)]
    lines = lines_of("\n".join(typed))
    assert len(lines) == min(count, 50) and " ".join(lines).split() == typed


def test_a_kept_report_of_many_short_lines_prints_them_all_on_a_few_pages():
    body = "<h2>Вывод</h2>" + "".join(f"<p>w{number}</p>" for number in range(600))
    pages = pages_of(render_pdf(KeptReport.of(Report(), "Тема", body)))
    assert len(pages) <= 5 and re.findall(r"w(\d+)", " ".join(pages)) == [str(number) for number in range(600)]


def test_a_text_crowded_with_powers_and_units_gets_few_tags_and_keeps_them_all():
    html = with_sound_breaks(with_few_lines(with_available_glyphs(f"<p>{'m⁻²' * 500}{'a/b,' * 500}</p>")))
    assert html.count("<") < 130 and (html.count("−2"), html.count("a/b")) == (500, 500)


def test_separate_texts_keep_their_paragraphs():
    html = ('<p class="question">Why?</p>' + "<p>a<sup>2</sup></p>\n" * 50) * 5
    assert with_few_lines(html) == html


def test_words_symbol_font_prints_in_the_main_font_and_stays_text():
    pdf = html_to_pdf('<p class="worksheet">\uf074 \uf0a3 80</p>')
    assert "τ ≤ 80" in pages_of(pdf)[0] and all(re.search("Liberation|Times", font) for font in fonts_of(pdf))
    assert with_available_glyphs("<p>\uf03c1\uf03e\uf026</p>") == "<p>&lt;1&gt;&amp;</p>"


def test_only_characters_that_no_font_has_are_named(latin_only):
    assert coverage.named_unprintable("Ёж ő 王 王 \uf074 ⌀ 10⁻² \u200d\ufe0f \ue123") == "王 (U+738B), (U+E123)"
    assert "No font prints Arabic, Chinese" in checks.printing()[0].msg


def test_the_machines_own_fonts_are_asked():
    assert coverage.unprintable("Әбдіқадыр ≤ \u0378") == ["\u0378"]


def test_plain_text_asks_fontconfig_nothing(monkeypatch):
    monkeypatch.delattr(coverage, "_prints")
    assert coverage.unprintable("Вывод: «τ» — 5 Н/мм², it’s fine.\n") == []


def test_a_skin_tone_and_a_flag_are_named_though_a_font_has_their_parts():
    assert coverage.unprintable("\U0001f3fd \U0001f1f0\U0001f1ff") == ["\U0001f3fd", "\U0001f1f0", "\U0001f1ff"]
