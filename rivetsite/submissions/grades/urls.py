from django.urls import path

from rivetsite.submissions.grades import views

app_name = "grades"
urlpatterns = [
    path("grades/", views.own_grades, name="own"),
    path("students/<int:pk>/grades/", views.student_grades, name="student"),
    path("assignments/<int:pk>/grades/", views.column, name="column"),
    path("assignments/<int:pk>/grading/", views.rules, name="rules"),
    path("assignments/<int:pk>/defence/", views.defences, name="defences"),
    path("assignments/<int:pk>/defence/<int:student>/", views.defence, name="defence"),
]
