import io
import json
import math
import os
import subprocess
import sys

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command

from tests.calculations.support import CASES
from tests.pages import pdf_pages

STANDARD = CASES[0]


def run(tmp_path, content, *options):
    source, out = tmp_path / "in.json", io.StringIO()
    source.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    try:
        call_command("solve", source, *options, stdout=out)
    except CommandError as error:
        return json.loads(out.getvalue()), error.returncode
    return json.loads(out.getvalue()), 0


def test_standard_input_is_solved_unrounded_with_no_database(tmp_path):
    done = subprocess.run(
        [sys.executable, settings.BASE_DIR / "manage.py", "solve", "-"],
        input=json.dumps(STANDARD).encode(),
        capture_output=True,
        check=True,
        env=os.environ | {"RIVETSITE_DATA": str(tmp_path), "DJANGO_SETTINGS_MODULE": "rivetsite.settings"},
    )
    answer = json.loads(done.stdout)
    assert answer["checks"] == STANDARD["checks"]
    assert answer["results"].keys() == {*STANDARD["results"], "allowable_force"}
    assert answer["results"]["shear_area"] == pytest.approx(2400 * math.pi, rel=1e-14)
    assert list(tmp_path.glob("*.sqlite3")) == []


def test_a_list_gets_a_list_with_errors_by_item_and_no_pdf(tmp_path):
    bad = STANDARD | {"inputs": STANDARD["inputs"] | {"d": "0"}}
    items = [STANDARD, bad, {"problem": "bolt"}, {"problem": "truss-gusset"}, 5]
    answers, code = run(tmp_path, items, "--language", "en", "--pdf", tmp_path / "out.pdf")
    assert code == 1
    assert [list(answer.get("errors", ())) for answer in answers] == [[], ["d"], ["problem"], ["inputs"], ["problem"]]
    assert "cannot be zero" in answers[1]["errors"]["d"]
    assert not (tmp_path / "out.pdf").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding):
    answer, code = run(tmp_path, json.dumps(STANDARD, ensure_ascii=False).encode(encoding))
    assert (answer["results"]["bar_net_area"], code) == (pytest.approx(3528), 0)


def test_broken_json_names_its_line(tmp_path):
    answer, code = run(tmp_path, b'{\n"problem": }')
    assert code == 1
    assert "строка 2" in answer["errors"]["file"]


def test_several_items_make_one_work(tmp_path):
    run(tmp_path, CASES[:2], "--pdf", tmp_path / "out.pdf")
    text = " ".join(pdf_pages((tmp_path / "out.pdf").read_bytes()))
    assert all(part in text for part in ("Таблица 2.3", "Таблица 3.3", "4 Вывод"))


@pytest.mark.parametrize(
    ("size", "count", "options", "cause"),
    [(20 * 2**20, 1, [], "20 MB"), (0, 10_001, [], "10000 items"), (0, 201, ["--pdf", "unwritten.pdf"], "200 items")],
)
def test_too_much_is_refused_before_anything_is_solved(tmp_path, size, count, options, cause):
    answer, status = run(tmp_path, json.dumps([{}] * count).encode() + b" " * size, "--language", "en", *options)
    assert status == 1 and cause in answer["errors"]["file"]
