from django.urls import path

from rivetsite.submissions.results import views

app_name = "results"
urlpatterns = [
    path("assignments/<int:pk>/results/", views.results_page, name="assignment"),
    path("assignments/<int:pk>/results/xlsx/", views.results_file, name="xlsx"),
]
