"""Starts the given `rivetsite` command in an empty folder, and goes from signing in to the report as a student."""

import io
import os
import re
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import requests
from pypdf import PdfReader

MEASURED = {"d": "20", "n": "12", "pitch": "60", "gusset_thickness": "10", "gusset_width": "400"}


def report_text(site: str) -> str:
    http = requests.Session()
    http.trust_env = False

    def send(path: str, form: dict[str, str] | None = None) -> requests.Response:
        answer = http.request("POST" if form else "GET", site + path, data=form, timeout=120)
        answer.raise_for_status()
        return answer

    def fill_in(path: str, typed: dict[str, str]) -> str:
        hidden = dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', send(path).text))
        return send(path, hidden | typed).text

    home = fill_in("/accounts/sign-in/", {"username": "student", "password": "demo"})
    assert "Мои работы" in home, "the translations are missing"
    for address in re.findall(r'"(/static/[^"]+)"', home):
        send(address)
    assert "18У" in send("/handbook/sections/").text, "the tables are missing"
    typed = {f"task0-{key}": text for key, text in MEASURED.items()}
    submitted = fill_in(re.findall(r"/work/\d+/", home)[0], typed | {"action": "submit"})
    pdf = send(re.findall(r"/attempts/\d+/pdf/", submitted)[0]).content
    return " ".join(word for page in PdfReader(io.BytesIO(pdf)).pages for word in page.extract_text().split())


def main(command: str) -> None:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as home:
        environment = {"PATH": os.environ["PATH"], "HOME": home, "PORT": str(port), "RIVETSITE_DEMO": "1"}
        with subprocess.Popen([command, "serve"], cwd=home, env=environment, stdout=subprocess.PIPE) as server:
            try:
                assert server.stdout and any(b"Rivetsite is at" in line for line in server.stdout), "it did not start"
                text = report_text(f"http://127.0.0.1:{port}")
            finally:
                server.terminate()
        assert "Ёлкин" in text and "Таблица 2.3" in text, text
        assert any(Path(home).rglob("rivetsite/rivetsite.sqlite3")), "the data is not in the user's folder"
    print("The installed site made a report.")


if __name__ == "__main__":
    main(sys.argv[1])
