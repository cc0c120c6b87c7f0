from django.urls import path

from rivetsite.submissions.teams import views

app_name = "teams"
urlpatterns = [
    path("assignments/<int:pk>/teams/", views.teams_page, name="assignment"),
    path("work/<int:pk>/state/", views.draft_state, name="draft_state"),
]
