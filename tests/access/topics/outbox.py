from tests.access.table import GROUP_STAFF, Row

ROWS = [Row("lti:outbox", GROUP_STAFF, ("assignment",), post=302)]
