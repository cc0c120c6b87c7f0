"""A gradebook on loopback that takes scores by the rules in Moodle's source, and can be made to fail."""

from contextlib import contextmanager
from datetime import datetime
from threading import Thread

from flask import Flask, request
from werkzeug.serving import make_server

from rivetsite.lti.models import Course, Identity, Learner, Platform, ResourceLink
from rivetsite.lti.signals import learner_joined, link_changed

SCOPES = [f"https://purl.imsglobal.org/spec/lti-ags/scope/{name}" for name in ("score", "lineitem.readonly")]


class Gradebook:
    def __init__(self, group):
        self.cells, self.stamps, self.received, self.line_items = {}, {}, [], []
        self.interfere = lambda score: None
        """Runs as a score arrives. What it returns is the answer, and the score is dropped."""
        app = Flask(__name__)
        app.add_url_rule("/token", "token", lambda: {"access_token": "token"}, methods=["POST"])
        app.add_url_rule("/lineitems", "lineitems", lambda: self.line_items)
        app.add_url_rule("/lineitems/7/lineitem/scores", view_func=self.score, methods=["POST"])
        self.server = make_server("127.0.0.1", 0, app, threaded=True)
        url = f"http://127.0.0.1:{self.server.port}"
        self.line_item = f"{url}/lineitems/7/lineitem?type_id=3"
        self.platform = Platform.objects.create(
            department=group.department, name="Moodle", issuer=url, client_id="c", token_url=f"{url}/token"
        )
        self.course = Course.objects.create(
            platform=self.platform, context_id="4", group=group, line_items_url=f"{url}/lineitems?type_id=3"
        )

    @contextmanager
    def running(self):
        Thread(target=self.server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield self
        finally:
            self.server.shutdown()

    def link(self, assignment, **more):
        fields = {"line_item_url": self.line_item, "scopes": SCOPES} | more
        link, _new = ResourceLink.objects.update_or_create(fields, course=self.course, assignment=assignment, link_id=9)
        link.refresh_from_db()
        link_changed.send(ResourceLink, link=link)

    def enrol(self, student, subject):
        identity = Identity.objects.create(
            department=self.platform.department, issuer=self.platform.issuer, subject=subject, user=student
        )
        learner_joined.send(Learner, learner=Learner.objects.create(course=self.course, identity=identity))

    def score(self):
        """The cell is out of 100."""
        score = request.get_json()
        self.received.append(score)
        if answer := self.interfere(score):
            return answer
        if request.args.get("type_id") != "3" or not {"activityProgress", "gradingProgress"} <= score.keys():
            return "", 400
        user, second = score["userId"], int(datetime.fromisoformat(score["timestamp"]).timestamp())
        if self.stamps.get(user, 0) >= second:
            return "", 409
        graded = "scoreGiven" in score and score["gradingProgress"] == "FullyGraded"
        self.cells[user] = score["scoreGiven"] * 100 / score.get("scoreMaximum", 1) if graded else None
        self.stamps[user] = second
        return ""
