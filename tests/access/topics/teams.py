from tests.access.table import GROUP_STAFF, OWNER, Row

ROWS = [
    Row("teams:assignment", GROUP_STAFF, ("assignment",), post=302, data=lambda world: {"sharing": "report"}),
    Row("subgroups:assignment", GROUP_STAFF, ("assignment",), post=302),
    Row("teams:draft_state", OWNER, ("allocation",)),
]
