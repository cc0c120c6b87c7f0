from django.urls import path

from rivetsite.courses.views import (
    archive,
    assignments,
    department,
    generator,
    grid,
    groups,
    lab_editor,
    labs,
    people,
    roster,
    variant_editor,
    variants,
)

app_name = "courses"
urlpatterns = [
    path("department/", department.department_page, name="department"),
    path("department/title-page/", department.preview_title_page, name="title_page"),
    path("department/teachers/new/", department.new_teacher, name="teacher_new"),
    path("department/teachers/<int:pk>/", department.teacher_page, name="teacher"),
    path("students/", people.search, name="search"),
    path("students/<int:pk>/", people.student_page, name="student"),
    path("people/<int:pk>/reset-password/", people.reset_password, name="reset_password"),
    path("people/<int:pk>/slip/", people.person_slip, name="person_slip"),
    path("groups/", groups.group_list, name="groups"),
    path("groups/new/", groups.new_group, name="group_new"),
    path("groups/<int:pk>/", groups.group_page, name="group"),
    path("groups/<int:pk>/edit/", groups.edit_group, name="group_edit"),
    path("groups/<int:pk>/roster/", roster.import_roster, name="roster"),
    path("groups/<int:pk>/slips/", people.group_slips, name="slips"),
    path("assignments/<int:pk>/", assignments.assignment_page, name="assignment"),
    path("assignments/<int:pk>/settings/", assignments.settings_page, name="assignment_settings"),
    path("assignments/<int:pk>/extension/", assignments.extension_page, name="extension"),
    path("assignments/<int:pk>/hand-out/", assignments.hand_out, name="hand_out"),
    path("assignments/<int:pk>/generate/", generator.for_assignment, name="assignment_generate"),
    path("assignments/<int:pk>/task-sheets/", assignments.printout, {"kind": "sheets"}, name="task_sheets"),
    path("assignments/<int:pk>/answer-key/", assignments.printout, {"kind": "key"}, name="answer_key"),
    path("labs/", labs.lab_list, name="labs"),
    path("labs/new/", lab_editor.new_lab, name="lab_new"),
    path("labs/<int:pk>/", labs.lab_page, name="lab"),
    path("labs/<int:pk>/edit/", lab_editor.edit_lab, name="lab_edit"),
    path("labs/<int:pk>/copy/", lab_editor.copy_lab, name="lab_copy"),
    path("labs/<int:pk>/variants/new/", variant_editor.new_variant, name="variant_new"),
    path("labs/<int:pk>/variants/check/", variant_editor.check_variant, name="variant_check"),
    path("labs/<int:pk>/variants/grid/", grid.grid_page, name="grid"),
    path("labs/<int:pk>/variants/export/", grid.export, name="variant_export"),
    path("labs/<int:pk>/variants/generate/", generator.for_lab, name="generate"),
    path("variants/<int:pk>/", variants.variant_page, name="variant"),
    path("variants/<int:pk>/edit/", variant_editor.edit_variant, name="variant_edit"),
    path("variants/<int:pk>/copy/", variant_editor.copy_variant, name="variant_copy"),
    *(
        path(f"{kind}s/<int:pk>/archive/", archive.remove_or_restore, {"kind": kind}, name=f"{kind}_archive")
        for kind in archive.KINDS
    ),
]
