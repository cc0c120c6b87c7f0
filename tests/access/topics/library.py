from rivetsite.courses.handouts.publishing import publish
from rivetsite.courses.models import Handout, StoredPicture
from tests.access.table import ADMIN, ANY_STAFF, DEPARTMENT_STAFF, GROUP_STAFF, NOT_ALLOWED, Row

TEXT = "# Rod\ngiven: F | kN | Force | 5\nfind: P = 2F | kN | Twice the force\n"


def furnish(world):
    world.ready_name, world.first_revision = "torsion", 1
    world.library_figure = StoredPicture.objects.create(digest="1b" * 32, content=b"\x89PNG").digest
    facts = {"department": world.department, "title": "Rod", "source": TEXT, "pictures": {"a": world.library_figure}}
    world.library_own = Handout.objects.create(owner=world.teacher, **facts)
    world.library_bank = Handout.objects.create(**facts)
    for handout in (world.library_own, world.library_bank):
        publish(world.admin, handout)


def action(name, allowed, argument):
    return Row(f"handouts:{name}", allowed, (argument,), get=NOT_ALLOWED, post=302)


ROWS = [
    Row("handouts:list", ANY_STAFF),
    Row("handouts:ready", ANY_STAFF, ("ready_name",)),
    action("ready_lab", ANY_STAFF, "ready_name"),
    Row("handouts:page", GROUP_STAFF, ("library_own",)),
    Row("handouts:page", DEPARTMENT_STAFF, ("library_bank",)),
    Row("handouts:changes", GROUP_STAFF, ("library_own",)),
    Row("handouts:revision", GROUP_STAFF, ("library_own", "first_revision")),
    Row("handouts:picture", GROUP_STAFF, ("library_own", "library_figure")),
    action("publish", GROUP_STAFF, "library_own"),
    action("publish", ADMIN, "library_bank"),
    action("make_lab", GROUP_STAFF, "library_own"),
    action("make_lab", DEPARTMENT_STAFF, "library_bank"),
    action("to_bank", ADMIN, "library_own"),
    action("archive", GROUP_STAFF, "library_own"),
    action("archive", ADMIN, "library_bank"),
    Row("handouts:move", GROUP_STAFF, ("assignment",), post=302),
]
