"""A platform on loopback. Open edX's own code signs its launches, and checks tokens and deep links.

The pages and the roster and score endpoints are ours, since Open edX's need its whole LMS.
"""

from contextlib import contextmanager
from datetime import datetime
from threading import Thread

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from flask import Flask, abort, redirect, render_template_string, request
from lti_consumer.data import Lti1p3LaunchData
from lti_consumer.lti_1p3.consumer import LtiAdvantageConsumer
from lti_consumer.utils import get_data_from_cache
from werkzeug.serving import make_server

CLIENT_ID, DEPLOYMENT_ID = "rivetsite-client", "1"
COURSE_ID, COURSE_TITLE = "course-v1:PTU+SM101+2026", "Сопромат МС-21"
LINK_ID = "block-v1:PTU+SM101+2026+type@lti_consumer+block@rivets"
PEOPLE = {
    "teacher-1": ("instructor", "Анна Соколова"),
    "student-1": ("student", "Нина Лаптева"),
    "student-2": ("student", "Ветров Олег"),
}
ROLES = {"instructor": "Instructor", "student": "Learner"}
SCORE_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
ROSTER_SCOPE = "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly"

FRAME = '<!doctype html><title>Course</title><iframe src="{{ src }}" width="1000" height="650"></iframe>'
POSTING = """<form method="post" action="{{ action }}">
{% for name, value in fields.items() %}<input type="hidden" name="{{ name }}" value="{{ value }}">{% endfor %}
</form><script>document.forms[0].submit()</script>"""


class OpenEdx:
    def __init__(self, tool_url):
        self.tool_url, self.content_items, self.scores = tool_url, [], {}
        self.key = rsa.generate_private_key(65537, 2048).private_bytes(
            serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
        app = Flask(__name__)
        for rule, view in {
            "/course/<user>/<message_type>": self.course_page,
            "/start/<user>/<message_type>": self.start,
            "/authorize": self.authorize,
            "/keys": self.keys,
            "/token": self.token,
            "/deep-link": self.deep_link,
            "/members": self.members,
            "/lineitems/1/scores": self.score,
        }.items():
            app.add_url_rule(rule, view_func=view, methods=["GET", "POST"])
        self.server = make_server("127.0.0.1", 0, app, threaded=True)
        self.url = f"http://127.0.0.1:{self.server.port}"

    @contextmanager
    def running(self):
        Thread(target=self.server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield self
        finally:
            self.server.shutdown()

    def consumer(self):
        launch_url = f"{self.tool_url}/lti/launch/"
        consumer = LtiAdvantageConsumer(
            iss=self.url,
            lti_oidc_url=f"{self.tool_url}/lti/login/",
            lti_launch_url=launch_url,
            client_id=CLIENT_ID,
            deployment_id=DEPLOYMENT_ID,
            rsa_key=self.key,
            rsa_key_id="edx-key",
            redirect_uris=[launch_url],
            tool_keyset_url=f"{self.tool_url}/lti/jwks/",
        )
        consumer.enable_ags(f"{self.url}/lineitems", f"{self.url}/lineitems/1")
        consumer.enable_nrps(f"{self.url}/members")
        consumer.enable_deep_linking(launch_url, f"{self.url}/deep-link")
        return consumer

    def course_page(self, user, message_type):
        return render_template_string(FRAME, src=f"/start/{user}/{message_type}")

    def start(self, user, message_type):
        data = Lti1p3LaunchData(user, PEOPLE[user][0], "config", LINK_ID, message_type=message_type)
        return redirect(self.consumer().prepare_preflight_url(data))

    def authorize(self):
        asked, consumer = request.values.to_dict(), self.consumer()
        data = get_data_from_cache(asked["lti_message_hint"])
        assert asked["login_hint"] == data.user_id
        consumer.set_user_data(data.user_id, data.user_role, full_name=PEOPLE[data.user_id][1])
        consumer.set_context_claim(COURSE_ID, context_title=COURSE_TITLE, context_label=COURSE_ID)
        consumer.set_resource_link_claim(LINK_ID)
        for item in self.content_items if data.message_type == "LtiResourceLinkRequest" else []:
            consumer.set_dl_content_launch_parameters(item.get("url"), item.get("custom"))
        fields = consumer.generate_launch_request(asked)
        return render_template_string(POSTING, action=asked["redirect_uri"], fields=fields)

    def keys(self):
        return self.consumer().get_public_keyset()

    def token(self):
        return self.consumer().access_token(request.form.to_dict())

    def deep_link(self):
        self.content_items = self.consumer().check_and_decode_deep_linking_token(request.form["JWT"])
        return '<p id="saved">Saved</p>'

    def members(self):
        self.require(ROSTER_SCOPE)
        role = "http://purl.imsglobal.org/vocab/lis/v2/membership#"
        members = [
            {"status": "Active", "user_id": user, "name": name, "roles": [role + ROLES[kind]]}
            for user, (kind, name) in PEOPLE.items()
        ]
        return {"id": request.url, "context": {"id": COURSE_ID}, "members": members}

    def score(self):
        self.require(SCORE_SCOPE)
        if request.mimetype != "application/vnd.ims.lis.v1.score+json":
            abort(415)
        score = request.get_json()
        last = self.scores.get(score["userId"])
        if last and datetime.fromisoformat(last["timestamp"]) >= datetime.fromisoformat(score["timestamp"]):
            abort(400)
        self.scores[score["userId"]] = score
        return score, 201

    def require(self, scope):
        if not self.consumer().check_token(request.authorization.token, [scope]):
            abort(403)
