import io
import json

import pytest
from django.core.management import CommandError, call_command
from PIL import Image
from pypdf import PdfReader

from tests.handouts.trying import BRACKET, PLAIN, SPRING


@pytest.fixture
def run(tmp_path):
    def command(name, content, *options):
        path, out, err = tmp_path / "work.txt", io.StringIO(), io.StringIO()
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        try:
            call_command(name, str(path), *map(str, options), stdout=out, stderr=err)
        except CommandError as error:
            return error.returncode, out.getvalue().replace(str(path), "FILE"), str(error)
        return 0, out.getvalue(), err.getvalue()

    return command


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1251"])
def test_a_handout_is_read_in_any_usual_encoding(run, encoding):
    status, out, _err = run("check_handout", "дано: б | см | Бок | 2\r\nнайти: П = 4б | м\r\n".encode(encoding))
    assert (status, json.loads(out)["results"]) == (0, {"П": 0.08})


def test_every_error_is_printed_with_its_file_and_line(run):
    status, out, _err = run("check_handout", f"{PLAIN}find: y = q\n\nfind: z = (a")
    assert status == 1
    assert [line[:16] for line in out.splitlines()] == ["FILE:3: There is", "FILE:5: A bracke"]


@pytest.mark.parametrize("content", [b"", b"PK\x03\x04word", b"x" * 900_000], ids=["empty", "Word", "huge"])
def test_a_file_that_is_no_handout_is_refused(run, content):
    status, out, _err = run("check_handout", content)
    assert status == 1 and out.startswith("FILE:1: ")


def test_a_mass_that_stands_for_a_force_is_warned_of(run):
    status, _out, err = run("check_handout", "given: P | kg | Load | 1\nfind: F = P | N")
    assert status == 0 and "taken for a force" in err


def test_the_sample_report_holds_the_picture_beside_the_file(run, tmp_path):
    Image.new("RGB", (300, 200), "grey").save(tmp_path / "bracket.png")
    assert run("check_handout", BRACKET, "--pdf", tmp_path / "out.pdf")[0] == 0
    pages = PdfReader(tmp_path / "out.pdf").pages
    assert any(page.images for page in pages)
    assert "It shears at" in " ".join(pages[-1].extract_text().split())


def test_no_report_is_written_without_sample_values(run, tmp_path):
    assert run("check_handout", "measure: d | mm")[0] == 0
    assert run("check_handout", "measure: d | mm", "--pdf", tmp_path / "out.pdf")[0] == 1
    assert not (tmp_path / "out.pdf").exists()


def test_solve_marks_answers_and_writes_the_report(run, tmp_path):
    inputs = {"D": 4, "d": "0,4 см", "P": [1, 2, 3], "lambda": "2\n4\n6", "dd": 1}
    item = {"handout": SPRING, "inputs": inputs, "answers": {"c_т": 40}}
    status, out, _err = run("solve", json.dumps(item), "--pdf", tmp_path / "out.pdf")
    answer = json.loads(out)
    assert (status, answer["results"]["Δλ"], answer["results"]["c_т"]) == (0, [None, 2000, 2000], 5)
    assert answer["marks"]["c_т"]["hint"] == "Потеряна восьмёрка."
    assert "dd" in answer["warnings"][0]
    assert "Наблюдения" in "".join(page.extract_text() for page in PdfReader(tmp_path / "out.pdf").pages)


def test_solve_gives_each_item_its_own_errors(run):
    items = [{"handout": f"{PLAIN}find: y = q"}, {"handout": 5}, {"handout": PLAIN, "answers": {"q": 1}}]
    status, out, _err = run("solve", json.dumps(items), "--language", "en")
    faulty, no_text, unknown = (each["errors"] for each in json.loads(out))
    assert status == 1 and faulty["handout"].startswith("Line 3: ")
    assert (list(no_text), list(unknown)) == (["handout"], ["answers"])
