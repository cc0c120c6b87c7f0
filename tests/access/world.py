"""Two departments, with a person for each role of the table under that role's name."""

from types import SimpleNamespace

from tests import factories
from tests.access.table import topic_modules

# A true dimension that nobody has typed as a measurement: no student or outsider may ever be shown it.
SECRET_WIDTH = "413,79"


def build_world():
    world = SimpleNamespace()
    world.department = department = factories.DepartmentFactory()
    world.student, world.classmate = factories.StudentFactory.create_batch(2, department=department)
    world.teacher, world.other_teacher = factories.TeacherFactory.create_batch(2, department=department)
    world.admin = factories.AdminFactory(department=department)
    world.foreign_department = factories.DepartmentFactory()
    world.foreign_teacher = factories.TeacherFactory(department=world.foreign_department)
    world.foreign_admin = factories.AdminFactory(department=world.foreign_department)

    world.group = factories.GroupFactory(department=department)
    world.other_group = factories.GroupFactory(department=department, teachers=[world.other_teacher])
    world.lab = factories.LabFactory(department=department)
    world.own_lab = factories.LabFactory(department=department, owner=world.teacher)
    tasks = [factories.STANDARD_SPECIMEN | {"gusset_width": SECRET_WIDTH}]
    world.bank_variant = factories.VariantFactory(lab=world.lab, tasks=tasks)
    world.own_variant = factories.VariantFactory(lab=world.lab, tasks=tasks, owner=world.teacher)

    world.assignment = factories.AssignmentFactory(lab=world.lab, group=world.group, teacher=world.teacher)
    world.allocation, world.classmates_allocation = (
        factories.AllocationFactory(assignment=world.assignment, student=student, variant=world.bank_variant)
        for student in (world.student, world.classmate)
    )
    for module in topic_modules():
        if hasattr(module, "furnish"):
            module.furnish(world)
    return world
