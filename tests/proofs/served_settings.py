"""The real settings, for a `serve` that shares the tests' database."""

import os

from rivetsite.settings import *  # noqa: F403
from rivetsite.settings import DATABASES, MIDDLEWARE

DATABASES["default"]["NAME"] = os.environ["TEST_DATABASE"]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
MIDDLEWARE = ["tests.proofs.watching.watch_pages", *MIDDLEWARE]
