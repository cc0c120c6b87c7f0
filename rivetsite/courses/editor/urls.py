from django.urls import path

from rivetsite.courses.editor import exports, views

app_name = "editor"
urlpatterns = [
    path("handouts/new/", views.new, name="new"),
    path("handouts/<int:pk>/edit/", views.edit, name="edit"),
    path("handouts/preview/", views.preview, name="preview"),
    path("handouts/sample/", exports.sample_pdf, name="sample"),
    path("handouts/file/", exports.typed_file, name="typed_file"),
    path("handouts/<int:pk>/file/", exports.saved_file, name="file"),
    path("handouts/<int:pk>/attached/<slug:digest>/", exports.picture, name="picture"),
]
