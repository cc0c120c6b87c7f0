from django.urls import path

from rivetsite.submissions.rehearsal import views

app_name = "rehearsal"
urlpatterns = [
    path("labs/<int:pk>/as-student/", views.work_page, name="lab"),
    path("labs/<int:pk>/as-student/autosave/", views.autosave, name="autosave"),
    path("labs/<int:pk>/as-student/steps/", views.steps, name="steps"),
    path("labs/<int:pk>/as-student/specimen/", views.printed_specimen, name="printed_specimen"),
    path("labs/<int:pk>/as-student/pictures/<slug:digest>/", views.picture, name="picture"),
    path("labs/<int:pk>/as-student/done/", views.done, name="done"),
    path("labs/<int:pk>/as-student/pdf/", views.report_pdf, name="pdf"),
]
