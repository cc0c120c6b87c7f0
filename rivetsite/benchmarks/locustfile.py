"""The visitors of `benchmark load` and `failover`. Locust runs this file in a process of its own, without Django."""

import json
import os
import random
import re
import time
from collections import Counter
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
servers: list[str] = PLAN["servers"]
requests: list[tuple[str, float, float, str]] = []
submitted: dict[str, float] = {}
waits: list[float] = []
counts: Counter[str] = Counter()

HEADERS = {"Accept": "text/html,*/*;q=0.8", "Content-Type": "application/x-www-form-urlencoded"}
MEASURING_EDITS = 10
PREVIEW_AGAIN = 3.0
"""Seconds, as in autosave.js."""


def hidden_fields(page: str) -> dict[str, str]:
    return {name: unescape(value) for name, value in re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', page)}


def record(name: str, response_time: float, exception: object, **_rest: object) -> None:
    requests.append((name, response_time, time.time(), repr(exception) if exception else ""))


def save(**_rest: object) -> None:
    result = {"requests": requests, "submitted": submitted, "waits": waits, "counts": counts}
    (FOLDER / "result.json").write_text(json.dumps(result | {"unfinished": len(students_left)}))


def measuring_edits(typed: Mapping[str, str]) -> list[tuple[str, str]]:
    """Each field is saved twice as it is typed, and the longest more often where there are few fields."""
    longest, more = max(typed, key=lambda name: len(typed[name])), max(0, MEASURING_EDITS - 2 * len(typed))
    stops = [len(typed[longest]) * step // (more + 1) for step in range(1, more + 1)]
    return [(name, text[:stop]) for name, text in typed.items() for stop in (1, *stops * (name == longest), len(text))]


events.request.add_listener(record)
events.quitting.add_listener(save)


class Visitor(FastHttpUser):
    max_retries = 0
    resent = False

    def send(self, name: str, address: str, form: Mapping[str, object] | None = None, expect: str = "") -> str:
        """Follows a redirect as a request of its own, as a browser does. Servers take requests at random."""
        server, is_file = self.random.choice(servers), name.startswith("file")
        options: dict[str, Any] = {"name": name, "allow_redirects": False, "catch_response": True}
        options |= {"headers": dict(HEADERS), "data": None if form is None else urlencode(form)}
        response: Any
        with self.client.request("GET" if form is None else "POST", server + address, **options) as response:
            text = bytes(response.content or b"").decode(errors="replace")
            status, headers = response.status_code, response.headers or {}
            # With two servers, what got no answer from one is sent again to the other.
            is_unanswered = not status and servers != [server]
            # A decision that was stored, though its answer was lost, is refused the second time.
            is_repeat = status == 409 and name == "accepting" and self.resent
            is_waiting = is_file and "Refresh" in headers
            if is_unanswered or is_repeat or is_waiting or status == 302 or (status == 200 and expect in text):
                response.success()
            else:
                response.failure(f"status {status}, expected {expect!r}")
        self.resent = is_unanswered
        if is_unanswered:
            servers[:] = [each for each in servers if each != server]
            counts["resent"] += 1
            return self.send(name, address, form, expect)
        if is_waiting:
            pause, address = headers["Refresh"].split("; url=")
            gevent.sleep(int(pause))
            return self.send("file: waiting", address, expect=expect)
        if status == 302:
            return self.send("file: waiting" if is_file else "page after a form", headers["Location"], expect=expect)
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
        edits = measuring_edits(person["typed"])
        edits += [("own_words", " ".join(words[:count])) for count in range(1, len(words) + 1)]
        for sequence, (name, text) in enumerate(edits, 1):
            self.think(1.5)
            form |= {name: text, "sequence": sequence}
            is_shown = self.autosave(address, form)
        while not is_shown:
            gevent.sleep(PREVIEW_AGAIN)
            is_shown = self.autosave(address, form)
        if person["wants_draft"]:
            self.send("file: draft PDF", address, form | {"action": "pdf"}, expect="%PDF")
        self.think(3)
        page = self.send("submitting", address, form | {"action": "submit"}, expect="/pdf/")
        submitted[person["username"]] = time.time()
        self.think(1.5)
        self.send("file: report PDF", re.findall(r"/attempts/\d+/pdf/", page)[0], expect="%PDF")
        waits.append(time.time() - submitted[person["username"]])

    def autosave(self, address: str, form: dict[str, object]) -> bool:
        """False if the preview is put off."""
        answer = json.loads(self.send("live preview", f"{address}autosave/", form, "saved"))
        form["revision"] = answer["revision"]
        counts["put off"] += not answer["html"]
        return bool(answer["html"])

    def review(self) -> None:
        while True:
            self.think(2)
            if found := re.search(r'href="(/attempts/\d+/)', self.send("queue", "/", expect="site-account")):
                form = hidden_fields(self.send("review page", found[1], expect="revision"))
                self.think(2)
                self.send("accepting", found[1], form | {"action": "accept", "grade": 5}, expect="alert-success")
