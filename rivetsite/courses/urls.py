from django.urls import path

from rivetsite.courses.views import assignments, groups, labs, variant_editor, variants

app_name = "courses"
urlpatterns = [
    path("groups/", groups.group_list, name="groups"),
    path("groups/<int:pk>/", groups.group_page, name="group"),
    path("assignments/<int:pk>/", assignments.assignment_page, name="assignment"),
    path("assignments/<int:pk>/language/", assignments.set_language, name="assignment_language"),
    path("labs/", labs.lab_list, name="labs"),
    path("labs/<int:pk>/", labs.lab_page, name="lab"),
    path("labs/<int:pk>/variants/new/", variant_editor.new_variant, name="variant_new"),
    path("labs/<int:pk>/variants/check/", variant_editor.check_variant, name="variant_check"),
    path("variants/<int:pk>/", variants.variant_page, name="variant"),
    path("variants/<int:pk>/edit/", variant_editor.edit_variant, name="variant_edit"),
    path("variants/<int:pk>/copy/", variant_editor.copy_variant, name="variant_copy"),
]
