"""The visitors of `benchmark load`. Locust runs this file in a process of its own, without Django."""

import json
import os
import random
import re
from collections.abc import Mapping
from html import unescape
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import gevent
from locust import FastHttpUser, events, task

FOLDER = Path(os.environ["RIVETSITE_BENCHMARK"])
PLAN = json.loads((FOLDER / "plan.json").read_text())
waiting = list(reversed(PLAN["people"]))
students_left = [person["username"] for person in waiting if "typed" in person]
requests: list[tuple[str, float, str]] = []


def hidden_fields(page: str) -> dict[str, str]:
    return {name: unescape(value) for name, value in re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', page)}


def record(name: str, response_time: float, exception: object, **_rest: object) -> None:
    requests.append((name, response_time, repr(exception) if exception else ""))


def save(**_rest: object) -> None:
    (FOLDER / "result.json").write_text(json.dumps({"requests": requests, "unfinished": len(students_left)}))


events.request.add_listener(record)
events.quitting.add_listener(save)


class Visitor(FastHttpUser):
    max_retries = 0

    def send(self, name: str, address: str, form: Mapping[str, object] | None = None, expect: str = "") -> str:
        """Follows a redirect as a request of its own, as a browser does."""
        options: dict[str, Any] = {"name": name, "allow_redirects": False, "catch_response": True}
        if form is not None:
            options |= {"data": urlencode(form), "headers": {"Content-Type": "application/x-www-form-urlencoded"}}
        response: Any
        with self.client.request("GET" if form is None else "POST", address, **options) as response:
            text = bytes(response.content or b"").decode(errors="replace")
            if response.status_code != 302 and (response.status_code != 200 or expect not in text):
                response.failure(f"status {response.status_code}, expected {expect!r}")
        if response.status_code == 302:
            return self.send("page after a form", response.headers["Location"], expect=expect)
        return text

    def think(self, seconds: float) -> None:
        gevent.sleep(seconds * self.random.uniform(0.5, 1.5) * self.pace)

    @task
    def visit(self) -> None:
        person = waiting.pop()
        self.random, self.pace = random.Random(person["username"]), person["pace"]
        gevent.sleep(person["arrives"])
        try:
            form = hidden_fields(self.send("sign-in page", "/accounts/sign-in/", expect="password"))
            form |= {"username": person["username"], "password": PLAN["password"]}
            home = self.send("signing in", "/accounts/sign-in/", form, expect="site-account")
            self.study(person, home) if "typed" in person else self.review()
        except Exception as error:
            record("visit", 0, error)
        if "typed" in person:
            students_left.remove(person["username"])
            if not students_left and self.environment.runner:
                gevent.spawn(self.environment.runner.quit)
        gevent.sleep(3600)

    def study(self, person: dict[str, Any], home: str) -> None:
        self.think(2)
        address = re.findall(r"/work/\d+/", home)[0]
        page = self.send("work page", address, expect="task0-d")
        for asset in re.findall(r'"(/static/[^"]+)"', page):
            self.send("file: static", asset)
        form: dict[str, object] = dict(hidden_fields(page))
        form |= dict.fromkeys(re.findall(r'name="(task0-write-[^"]+)"', page), "Мешало трение в опоре.")
        words = ["Соединение", "рассчитано", "по", "измеренным", "размерам."]
        edits = [(name, part) for name, text in person["typed"].items() for part in (text[:1], text)]
        edits += [("own_words", " ".join(words[:count])) for count in range(1, len(words) + 1)]
        for sequence, (name, text) in enumerate(edits, 1):
            self.think(1.5)
            form |= {name: text, "sequence": sequence}
            form["revision"] = json.loads(self.send("live preview", f"{address}autosave/", form, "saved"))["revision"]
        if person["wants_draft"]:
            self.send("file: draft PDF", address, form | {"action": "pdf"}, expect="%PDF")
        self.think(3)
        page = self.send("submitting", address, form | {"action": "submit"}, expect="/pdf/")
        self.think(1.5)
        self.send("file: report PDF", re.findall(r"/attempts/\d+/pdf/", page)[0], expect="%PDF")

    def review(self) -> None:
        while True:
            self.think(2)
            if found := re.search(r'href="(/attempts/\d+/)', self.send("queue", "/", expect="site-account")):
                form = hidden_fields(self.send("review page", found[1], expect="revision"))
                self.think(2)
                self.send("accepting", found[1], form | {"action": "accept", "grade": 5}, expect="alert-success")
