"""Django's sessions in the database, read with a prepared query."""

from typing import Any

from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.utils import timezone

from rivetsite.accounts.prepared import Prepared

_SESSION = Prepared(lambda key: Session.objects.filter(session_key=key))


class SessionStore(db.SessionStore):
    """Its name is the salt of the stored data, so it must stay the same as Django's."""

    def load(self) -> dict[str, Any]:
        stored = _SESSION.first(self.session_key) if self.session_key else None
        if stored and stored.expire_date > timezone.now():
            return self.decode(stored.session_data)
        return super().load()
