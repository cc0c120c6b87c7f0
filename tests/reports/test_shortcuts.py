import sys

import pypdfium2
import pytest
import weasyprint
from weasyprint.text import line_break

from calculations.problems import all_problems
from reports import shortcuts
from reports.document import Report, Task, TitlePage
from reports.line_breaks import with_sound_breaks
from reports.paging import well_filled
from reports.pdf import assets_folder, render_pdf
from reports.renderer import Renderer
from rivetsite import checks
from rivetsite.benchmarks.render import styled_page


def pixels(pdf):
    return [bytes(page.render(scale=1.5, grayscale=True).buffer) for page in pypdfium2.PdfDocument(pdf)]


def plain_layout(html):
    return weasyprint.HTML(string=html, base_url=f"{assets_folder()}/").render(presentational_hints=True)


def report_of(problem):
    task = Task(problem.key, problem.example)
    return Report(TitlePage(student="Ёлкин Пётр"), (task,), own_words="Мой вывод. " * 30, link="https://labs.test/r/x/")


def test_the_shortcuts_were_checked_against_the_pinned_weasyprint():
    assert weasyprint.__version__ == shortcuts.CHECKED_VERSION


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.key)
def test_a_report_has_the_same_pixels_as_from_plain_weasyprint(problem):
    report = report_of(problem)
    ours = pixels(render_pdf(report))
    assert line_break.split_first_line.__module__ == line_break.__name__
    plain = pixels(well_filled(with_sound_breaks(styled_page(report)), plain_layout).write_pdf())
    assert [page == other for page, other in zip(ours, plain, strict=True)] == [True] * len(plain)


def test_the_package_allows_no_other_weasyprint(settings):
    assert f'"weasyprint=={shortcuts.CHECKED_VERSION}"' in (settings.BASE_DIR / "pyproject.toml").read_text()


def test_another_weasyprint_with_other_private_names_renders_and_is_reported(monkeypatch, caplog):
    monkeypatch.setattr(weasyprint, "__version__", "70.1")
    monkeypatch.delattr("weasyprint.css.properties.INITIAL_NOT_COMPUTED")
    monkeypatch.delitem(sys.modules, "reports.patches", raising=False)
    assert Renderer(assets_folder(), ()).render(["<p>Text</p>"], lambda count: None).startswith(b"%PDF")
    assert "this is 70.1" in caplog.text
    assert "rivetsite.W001" in [message.id for message in checks.printing()]
