"""The tables as they stand after given migrations, so that data of any version can be read and written."""

from collections.abc import Iterable

from django.apps import apps
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

PACKAGES = ("rivetsite", "reports", "calculations")
APPS = tuple(app.label for app in apps.get_app_configs() if app.name.partition(".")[0] in PACKAGES)
"""The project's own, so that a new one is backed up without being named here."""
SITE_KEY = "accounts.sitekey"
NOT_BACKED_UP = {
    SITE_KEY,
    "accounts.lastbackup",
    "accounts.letter",
    "accounts.workerpulse",
    "courses.printjob",
    "lti.handshake",
    "lti.invitation",
    "submissions.scratchpdf",
    # Django's own permissions are unused, and their ids differ between databases.
    "accounts.user_groups",
    "accounts.user_user_permissions",
}

Migrations = set[tuple[str, str]]


class Unsuitable(Exception):
    """The message says why, and what to do."""


def applied_migrations() -> Migrations:
    return {key for key in MigrationRecorder(connection).applied_migrations() if key[0] in APPS}


def unknown_among(migrations: Migrations) -> Migrations:
    return migrations - set(MigrationLoader(None).graph.nodes)


def models_after(migrations: Iterable[tuple[str, str]]) -> dict[str, type[Model]]:
    """Our own, by label. Each call makes new classes, which the caller may change."""
    models = MigrationLoader(None).project_state(sorted(migrations)).apps.get_models(include_auto_created=True)
    return {model._meta.label_lower: model for model in models if model._meta.app_label in APPS}


def backed_up_models(migrations: Migrations) -> dict[str, type[Model]]:
    return {label: model for label, model in sorted(models_after(migrations).items()) if label not in NOT_BACKED_UP}


def has_data() -> bool:
    migrations = applied_migrations()
    return bool(migrations) and any(model._base_manager.exists() for model in backed_up_models(migrations).values())
