from django.db import connection

from rivetsite.accounts.models import SiteKey


def shared_key(own_key: str) -> str:
    """The first machine to ask gives its own key to the rest."""
    if SiteKey._meta.db_table not in connection.introspection.table_names():
        return own_key
    return SiteKey.objects.get_or_create(pk=1, defaults={"value": own_key})[0].value
