"""A small platform on loopback. It signs launches, checks the site's signatures, and lists a course by pages."""

import json
import threading
import time
from functools import cache
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

CORE = "https://purl.imsglobal.org/spec/lti/claim/"
LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/"
TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
LEARNER = "http://purl.imsglobal.org/vocab/lis/v2/membership#Learner"
INSTRUCTOR = "http://purl.imsglobal.org/vocab/lis/v2/membership#Instructor"
CLIENT_ID, DEPLOYMENT, PAGE = "client-1", "7", 2


@cache
def key_named(kid):
    return rsa.generate_private_key(public_exponent=65537, key_size=2048)


def person(subject, last, first, role=LEARNER, **more):
    return {"sub": subject, "family_name": last, "given_name": first, CORE + "roles": [role], **more}


def member(claims, **more):
    names = {key: value for key, value in claims.items() if key.endswith("_name") or key == "email"}
    return (
        {"user_id": claims["sub"], "roles": [role.partition("#")[2] for role in claims[CORE + "roles"]]} | names | more
    )


class SmallPlatform:
    def __init__(self, site_keys):
        self.site_keys, self.kid = site_keys, "first"
        self.members, self.asked, self.answers, self.next_launch = [], [], {}, {}
        self.registration = self.reply = None
        self.server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self.server.platform = self
        self.url = f"http://127.0.0.1:{self.server.server_port}"
        threading.Thread(target=self.server.serve_forever, args=[0.01], daemon=True).start()

    def stop(self):
        self.server.shutdown()
        self.server.server_close()

    def activity(self, who, lab=None, link="link-1"):
        return who | {
            CORE + "message_type": "LtiResourceLinkRequest",
            CORE + "resource_link": {"id": link},
            CORE + "custom": {"lab": str(lab.pk)} if lab else {},
        }

    def linking(self, who):
        settings = {
            "deep_link_return_url": f"{self.url}/return?course=5",
            "accept_types": ["ltiResourceLink"],
            "accept_presentation_document_targets": ["iframe", "window"],
            "data": "opaque",
        }
        return who | {CORE + "message_type": "LtiDeepLinkingRequest", LINKING + "deep_linking_settings": settings}

    def token(self, claims, nonce, key=None):
        usual = {
            "iss": self.url,
            "aud": CLIENT_ID,
            "iat": int(time.time()),
            "exp": int(time.time()) + 60,
            "nonce": nonce,
            CORE + "version": "1.3.0",
            CORE + "deployment_id": DEPLOYMENT,
            CORE + "context": {"id": "course-5", "label": "МС-21", "title": "Сопротивление материалов"},
            "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice": {
                "context_memberships_url": f"{self.url}/members"
            },
        }
        claims = {name: value for name, value in (usual | claims).items() if value is not None}
        return jwt.encode(claims, key_named(key or self.kid), "RS256", {"kid": self.kid})

    def verified(self, token, audience):
        key = jwt.PyJWKSet.from_dict(self.site_keys)[jwt.get_unverified_header(token)["kid"]]
        return jwt.decode(token, key.key, ["RS256"], audience=audience, issuer=CLIENT_ID)

    def answer(self, path, query, body, headers):
        """The status, the body and any headers."""
        self.asked.append(path)
        if path in self.answers:
            return self.answers[path]
        if path == "/keys":
            public = jwt.algorithms.RSAAlgorithm.to_jwk(key_named(self.kid).public_key(), as_dict=True)
            return 200, {"keys": [public | {"kid": self.kid}]}, {}
        if path == "/token":
            self.verified(dict(parse_qsl(body))["client_assertion"], f"{self.url}/token")
            return 200, {"access_token": self.url, "expires_in": 3600}, {}
        if path == "/members" and headers["Authorization"] == f"Bearer {self.url}":
            start = int(query.get("from", 0))
            more = {"Link": f'<{self.url}/members?from={start + PAGE}>; rel="next"'}
            return 200, {"members": self.members[start:][:PAGE]}, more if self.members[start + PAGE :] else {}
        if path == "/configuration":
            return 200, self.configuration(), {}
        if path == "/register" and headers["Authorization"] == "Bearer once":
            self.registration = json.loads(body)
            return 201, {"client_id": CLIENT_ID, TOOL: {"deployment_id": DEPLOYMENT}}, {}
        return self.page(path, query, body)

    def configuration(self):
        paths = {"authorization_endpoint": "auth", "token_endpoint": "token", "jwks_uri": "keys"}
        urls = {name: f"{self.url}/{path}" for name, path in (paths | {"registration_endpoint": "register"}).items()}
        return {"issuer": self.url, **urls}

    def page(self, path, query, body):
        if path == "/course":
            return 200, f'<iframe src="{escape(query["tool"])}" style="width: 100%; height: 560px"></iframe>', {}
        if path == "/auth":
            fields = {"state": query["state"], "id_token": self.token(self.next_launch, query["nonce"])}
            inputs = "".join(f'<input name="{name}" value="{value}">' for name, value in fields.items())
            form = f'<form method="post" action="{query["redirect_uri"]}">{inputs}</form>'
            return 200, f"{form}<script>document.forms[0].submit()</script>", {}
        if path == "/return":
            self.reply = self.verified(dict(parse_qsl(body))["JWT"], self.url)
            return 200, "Added", {}
        return 401, {}, {}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address, body = urlsplit(self.path), self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        status, content, headers = self.server.platform.answer(
            address.path, dict(parse_qsl(address.query)), body, self.headers
        )
        is_page = isinstance(content, str)
        data = (content if is_page else json.dumps(content)).encode()
        self.send_response(status)
        kind = "text/html" if is_page else "application/json"
        for name, value in {"Content-Type": kind, "Content-Length": len(data), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(data)

    do_POST = do_GET

    def log_message(self, *args):
        pass
