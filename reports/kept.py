"""A report whose text is written once and kept, so that printing it needs no problem and solves nothing."""

import base64
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Self

from django.template.loader import render_to_string
from django.utils import translation
from django.utils.safestring import SafeString

from calculations.worksheet import Worksheet
from reports.document import Report, TitlePage
from reports.glyphs import with_available_glyphs
from reports.html import report_html
from reports.qr import qr_svg

# What people type is escaped, so it cannot open a tag.
_EMBEDDED = re.compile(r'(<img src="data:image/\w+;base64,)([^"]*)')


@dataclass(frozen=True)
class KeptReport(Report):
    topic: str = ""
    body: str = ""
    """The HTML after the title page, with each picture's id in place of its bytes."""

    @classmethod
    def of(cls, report: Report, topic: str, body: str) -> Self:
        return cls(**{field.name: getattr(report, field.name) for field in fields(Report)}, topic=topic, body=body)


def body_to_keep(report: Report, pictures: Mapping[str, bytes], solved: Sequence[Worksheet] = ()) -> str:
    """It names nobody: the title page is made anew from the report's data."""
    html = report_html(replace(report, title_page=TitlePage(), link=""), pictures, solved)
    _title_page, body = html.split("</section>", 1)
    ids = {base64.b64encode(content).decode(): name for name, content in pictures.items()}
    return _swapped(body[: body.rindex("</body>")], ids)


def kept_html(report: KeptReport, pictures: Mapping[str, bytes]) -> str:
    contents = {name: base64.b64encode(content).decode() for name, content in pictures.items()}
    context = {
        "report": report,
        "page": report.title_page,
        "topic": report.topic,
        "language": report.language,
        "qr": qr_svg(report.link, 24) if report.link else "",
        "body": SafeString(report.body),
    }
    with translation.override(report.language):
        return _swapped(with_available_glyphs(render_to_string("reports/kept.html", context)), contents)


def _swapped(html: str, replacements: Mapping[str, str]) -> str:
    return _EMBEDDED.sub(lambda image: image[1] + replacements.get(image[2], image[2]), html)
