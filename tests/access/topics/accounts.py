from tests.access.table import ANONYMOUS, EVERYONE, NOT_ALLOWED, SIGNED_IN, Row

ROWS = [
    Row("accounts:login", EVERYONE, get={ANONYMOUS: 200, "default": 302}, post=200),
    Row("accounts:logout", EVERYONE, get=NOT_ALLOWED, post=302),
    Row("accounts:code", EVERYONE, post=200),
    Row("accounts:forgotten", EVERYONE, post=200),
    Row("accounts:password", SIGNED_IN, post=200),
    Row("accounts:language", EVERYONE, get=NOT_ALLOWED, post=302, data=lambda world: {"language": "en"}),
]
