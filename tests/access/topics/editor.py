from rivetsite.courses.editor import attaching, saving
from tests.access.table import ANY_STAFF, GROUP_STAFF, NOT_ALLOWED, Row
from tests.editor.samples import SPRING, png


def furnish(world):
    world.edited_handout = handout = saving.create(world.teacher, SPRING)
    attaching.attach(handout, "rig.png", png())
    world.attached_digest = handout.pictures["rig.png"]


def text(world):
    return {"source": SPRING + "More.\n"}


ROWS = [
    Row("editor:new", ANY_STAFF, post=302, data=text),
    Row("editor:edit", GROUP_STAFF, ("edited_handout",), post=302, data=text),
    Row("editor:preview", ANY_STAFF, get=NOT_ALLOWED, post=200, data=text),
    Row("editor:sample", ANY_STAFF, get=NOT_ALLOWED, post=200, data=lambda world: {"source": "find: x = y"}),
    Row("editor:typed_file", ANY_STAFF, get=NOT_ALLOWED, post=200, data=text),
    Row("editor:file", GROUP_STAFF, ("edited_handout",)),
    Row("editor:picture", GROUP_STAFF, ("edited_handout", "attached_digest")),
]
