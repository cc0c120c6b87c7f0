"""The real settings, in a data folder that lasts for one run of the tests."""

import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("RIVETSITE_") and name != "RIVETSITE_CHROMIUM"]:
    del os.environ[name]
os.environ["RIVETSITE_DATA"] = tempfile.mkdtemp(prefix="rivetsite-tests-")
os.environ["RIVETSITE_SECRET_KEY"] = "a key for tests, many of which have no database to share one through"
atexit.register(shutil.rmtree, os.environ["RIVETSITE_DATA"], ignore_errors=True)

from rivetsite.settings import *  # noqa: E402, F403
from rivetsite.settings import DATA_DIR, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # Spares each test client a scan of all static files.
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, not memory: the live server's threads get connections of their own, and lock as they do in service.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
