from tests.factories import STANDARD_SPECIMEN


def variant_form(number=7, revision="", **changes):
    """What a browser posts from the variant's form."""
    values = {f"task0-{key}": text for key, text in (STANDARD_SPECIMEN | changes).items()}
    return {"number": number, "revision": revision, **values}


def settings_form(teacher, **changes):
    """What a browser posts from an assignment's settings."""
    measuring = {"measuring_tolerance": "1", "specimen": "real", "vernier": "0.1"}
    return {"teacher": teacher.pk, "language": "ru", "answer_tolerance": "1", **measuring, **changes}
