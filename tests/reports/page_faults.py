"""Random reports, and the faults of their pages as the pixels show them."""

import random
from dataclasses import replace

import numpy as np
import pypdfium2
from PIL import Image

from calculations.blocks import Picture
from calculations.handouts import compile_handout
from calculations.handouts.ready import ready_handouts
from calculations.marking.marks import mark_answers
from calculations.problems import all_problems, get_problem
from reports.document import Report, Task, TitlePage
from reports.kept import KeptReport, body_to_keep
from reports.pdf import render_pdf
from tests.calculations.support import random_sheets
from tests.reports.by_hand import encoded

PER_MM = 2
LEFT, RIGHT, TOP, BOTTOM = 30, 195, 20, 277
SLACK = 1
SENTENCE = "Заклёпки соединения работают на срез и смятие, а лист в ослабленном сечении проверен на растяжение."
WORDS = SENTENCE.split()
PHOTOS = {f"{width}": encoded(Image.new("L", (width, 600)), "PNG") for width in (450, 600, 900)}
SUBJECTS = [problem.key for problem in all_problems()] + [f"handout:{each.name}" for each in ready_handouts()]


def typed(value):
    if isinstance(value, list):
        return "; ".join(map(typed, value))
    return f"{value:.4g}" if isinstance(value, int | float) else ""


def random_task(subject, language, rng, is_own):
    if subject.startswith("handout:"):
        problem = compile_handout(next(each for each in ready_handouts() if each.name == subject[8:]).text(language))
        sheet = problem.solve(problem.read(problem.example).values)
    else:
        (sheet,) = random_sheets(get_problem(subject), 1, seed=rng.random(), extreme=rng.random() < 0.2)
    photos = [block.key for block in sheet.blocks if isinstance(block, Picture) and block.is_photo]
    task = replace(Task.of(sheet), pictures={key: rng.choice(list(PHOTOS)) for key in photos})
    if not is_own:
        return task
    marks = {key: mark.to_json() for key, mark in mark_answers(sheet, sheet.results).items()}
    answers = {key: typed(sheet.results.get(key, "")) for key in marks}
    return replace(task, answers=answers, marks=rng.choice((marks, None)))


def random_pdf(subject, seed):
    """By turns a plain report, a student's own calculation and a kept one. Some have a second task."""
    rng = random.Random(f"{subject} {seed}")
    language = rng.choice(("ru", "ru", "en"))

    def words(most):
        return " ".join(rng.choices(WORDS, k=rng.randint(1, most))) if rng.random() < 0.6 else ""

    def items():
        return tuple(filter(None, (words(14) for _ in range(rng.choice((0, 0, 3, 9))))))

    subjects = [subject, rng.choice(SUBJECTS)] if rng.random() < 0.15 else [subject]
    report = Report(
        TitlePage(student="Ёлкин П. И."),
        tuple(random_task(each, language, rng, seed % 3 == 1) for each in subjects),
        aim=words(50),
        equipment=words(20),
        own_words=words(90),
        oral_questions=items(),
        sources=items(),
        language=language,
    )
    return render_pdf(KeptReport.of(report, "Тема", body_to_keep(report, PHOTOS)) if seed % 3 == 2 else report, PHOTOS)


def faults(pdf):
    found, pages = [], pypdfium2.PdfDocument(pdf)
    for number, page in enumerate(pages, 1):
        ink = np.asarray(page.render(scale=PER_MM * 25.4 / 72, grayscale=True).to_pil().convert("L")) < 200
        # The page's number.
        ink[283 * PER_MM : 291 * PER_MM, 108 * PER_MM : 117 * PER_MM] = False
        rows, columns = np.flatnonzero(ink.any(axis=1)) / PER_MM, np.flatnonzero(ink.any(axis=0)) / PER_MM
        if max(LEFT - columns[0], columns[-1] - RIGHT, TOP - rows[0], rows[-1] - BOTTOM) > SLACK:
            found.append(f"page {number}: ink in a margin")
        empty = (BOTTOM - rows[-1]) / (BOTTOM - TOP)
        if 1 < number < len(pages) and empty > 0.3:
            found.append(f"page {number}: {empty:.0%} empty")
        # The fourth line of 14 pt at one and a half spacing starts 22 mm down.
        if number == len(pages) and rows[-1] - TOP < 25:
            found.append(f"page {number}: under four lines")
    return found
