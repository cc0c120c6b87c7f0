from tests.access.table import GROUP_STAFF, Row

ROWS = [Row(f"results:{name}", GROUP_STAFF, ("assignment",)) for name in ("assignment", "xlsx")]
