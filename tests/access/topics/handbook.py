from tests.access.table import ANY_STAFF, SIGNED_IN, Row


def furnish(world):
    world.topic, world.example, world.problem = "shear", "seam-1", "glue-lap"


ROWS = [
    Row("handbook:contents", SIGNED_IN),
    Row("handbook:page", SIGNED_IN, ("topic",)),
    Row("handbook:example", SIGNED_IN, ("example",)),
    Row("handbook:calculator", ANY_STAFF, ("problem",), post=200),
]
