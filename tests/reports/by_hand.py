"""Worksheets and reports made straight from blocks."""

import io
from unittest.mock import patch

from PIL import Image

from calculations.blocks import Table
from calculations.expressions import Quantity
from calculations.problem import Problem
from reports.document import Report, Task
from reports.pdf import render_pdf


def sheet_of(*blocks, conclusion=()):
    def build(sheet):
        sheet.blocks += blocks
        sheet.conclusion += conclusion

    facts = {"title": "Опыт", "aim": "Цель", "position": 0, "topic": "", "inputs": (), "example": {}}
    return Problem(key="handout", source="# Опыт", build=build, **facts).solve({})


def pdf_of(*blocks, language="ru", draft=False, stored=None, **task):
    with patch.object(Task, "solve", lambda self: sheet_of(*blocks)):
        return render_pdf(Report(tasks=(Task("handout", {}, **task),), language=language, draft=draft), stored)


def readings(rows, columns):
    """Row 7 holds 7001, 7002 and so on."""
    head = (("№", 0), *((f"$x_{{{column}}}$, мм", 0) for column in range(1, columns + 1)))
    cells = (
        (str(row), *(Quantity("x", row * 1000 + column, exact=True) for column in range(1, columns + 1)))
        for row in range(1, rows + 1)
    )
    return Table("", "Показания", head, tuple(cells))


def encoded(picture, kind, **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def opened(data):
    return Image.open(io.BytesIO(data))
