"""Safe by default. docs/deployment.md lists the variables that the environment may set."""

import os
from datetime import timedelta
from pathlib import Path
from urllib.parse import urlsplit

from csp.constants import NONE, SELF
from platformdirs import user_data_path

from rivetsite.environment import data_folder, database, flag, number, secret_key, site_url, time_zone, words

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel carries the templates and static files inside the package.
IS_INSTALLED = (PACKAGE_DIR / "templates").is_dir()
BASE_DIR = PACKAGE_DIR if IS_INSTALLED else PACKAGE_DIR.parent
DATA_DIR = data_folder(user_data_path("rivetsite") if IS_INSTALLED else BASE_DIR / ".data")

DEBUG = flag("RIVETSITE_DEBUG")
DEMO = flag("RIVETSITE_DEMO")
BEHIND_PROXY = flag("RIVETSITE_PROXY")
SHARED_CORES = flag("RIVETSITE_SHARED_CORES")
SITE_URL = site_url()
ALLOWED_HOSTS = words("RIVETSITE_HOSTS") or ["127.0.0.1", "localhost", "[::1]"]
if site_host := urlsplit(SITE_URL).hostname:
    ALLOWED_HOSTS.append(site_host)

INSTALLED_APPS = [
    "rivetsite",  # First: it compiles the Russian catalogue, and its wording wins over Django's.
    "calculations",
    "reports",
    "rivetsite.accounts",
    "rivetsite.courses",
    "rivetsite.submissions",
    "rivetsite.handbook",
    "rivetsite.lti",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "crispy_forms",
    "crispy_bootstrap5",
    "csp",
    "django_htmx",
    "js_lib_bootstrap5",
]
MIDDLEWARE = [
    "rivetsite.faults.answer_health_checks",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "rivetsite.faults.refuse_large_requests",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "rivetsite.accounts.middleware.end_stray_demo_session",
    "rivetsite.accounts.middleware.use_chosen_language",
    "rivetsite.accounts.middleware.keep_pages_private",
    "rivetsite.accounts.middleware.SignInRequiredMiddleware",
    "rivetsite.courses.middleware.DepartmentTimeZoneMiddleware",
    "rivetsite.patience.PdfPatienceMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "rivetsite.urls"
WSGI_APPLICATION = "rivetsite.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"

DATABASES = {"default": database(DATA_DIR / "rivetsite.sqlite3")}
SECRET_KEY = secret_key(DATA_DIR / "secret-key", shared=not DATABASES["default"]["ENGINE"].endswith("sqlite3"))
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "rivetsite.accounts.backends.ForgivingBackend"]
PASSWORD_HASHERS = ["rivetsite.accounts.hashers.ClassroomHasher"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "accounts:login"
LOGIN_REDIRECT_URL = "/"

# One name at one address: a classroom shares its address, and a stranger must not lock a student out from afar.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 8
AXES_COOLOFF_TIME = timedelta(minutes=10)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_USERNAME_CALLABLE = "rivetsite.accounts.backends.lockout_name"
AXES_CLIENT_IP_CALLABLE = "rivetsite.accounts.addresses.client_address"
AXES_LOCKOUT_CALLABLE = "rivetsite.accounts.views.locked_out"
AXES_SENSITIVE_PARAMETERS = ["username", "ip_address", "unsent"]
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = False

EMAIL_HOST = os.environ.get("RIVETSITE_MAIL_HOST", "")
EMAIL_PORT = number("RIVETSITE_MAIL_PORT", 587)
EMAIL_HOST_USER = os.environ.get("RIVETSITE_MAIL_USER", "")
EMAIL_HOST_PASSWORD = os.environ.get("RIVETSITE_MAIL_PASSWORD", "")
EMAIL_USE_SSL, EMAIL_USE_TLS = EMAIL_PORT == 465, EMAIL_PORT != 465 and (EMAIL_PORT == 587 or bool(EMAIL_HOST_USER))
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = os.environ.get("RIVETSITE_MAIL_FROM") or EMAIL_HOST_USER
MAIL = bool(EMAIL_HOST)

DATA_UPLOAD_MAX_MEMORY_SIZE = 3 * 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000  # A full page of the grid of variants.
DATA_UPLOAD_MAX_NUMBER_FILES = 100  # Well past what any form takes, so that the form itself can explain its limit.

SESSION_ENGINE = "rivetsite.accounts.sessions"
CSRF_FAILURE_VIEW = "rivetsite.accounts.views.csrf_failure"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],  # Bootstrap draws its ticks and arrows as data: images.
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = flag("RIVETSITE_HTTPS")
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if SECURE_SSL_REDIRECT else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = SECURE_SSL_REDIRECT
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if BEHIND_PROXY else None

LANGUAGE_CODE = "ru"
LANGUAGES = [("ru", "Русский"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LANGUAGE_COOKIE_SAMESITE = "Lax"
TIME_ZONE = time_zone("Europe/Moscow")

STATIC_URL = "/static/"
STATICFILES_DIRS = [BASE_DIR / "static"]
STATIC_ROOT = DATA_DIR / "static"
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {"BACKEND": "rivetsite.staticfiles.StaticStorage"},
}
WHITENOISE_USE_FINDERS = True
WHITENOISE_SKIP_COMPRESS_EXTENSIONS = ["map", "png", "gz", "br"]

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {
            "class": "rivetsite.logs.DiscreetFormatter",
            "format": "{asctime} {levelname} {name}: {message}",
            "style": "{",
        }
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"django": {"handlers": [], "level": "WARNING"}},
}
