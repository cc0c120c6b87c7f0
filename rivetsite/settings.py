import os
from pathlib import Path

BASE_DIR = Path(__file__).resolve().parent.parent
DATA_DIR = Path(os.environ.get("RIVETSITE_DATA") or BASE_DIR / ".data")
DATA_DIR.mkdir(parents=True, exist_ok=True)
SECRET_KEY = os.urandom(32).hex()
INSTALLED_APPS = [
    "rivetsite",
    "calculations",
    "reports",
    "django.contrib.contenttypes",
]
TEMPLATES = [{"BACKEND": "django.template.backends.django.DjangoTemplates", "DIRS": [BASE_DIR / "templates"]}]
LANGUAGE_CODE = "ru"
LANGUAGES = [("ru", "Русский"), ("en", "English")]
