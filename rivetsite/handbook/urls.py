from django.urls import path

from rivetsite.handbook import calculator, views

app_name = "handbook"
urlpatterns = [
    path("", views.contents, name="contents"),
    path("calculator/<slug:key>/", calculator.calculator, name="calculator"),
    path("examples/<slug:name>/", views.example, name="example"),
    path("<slug:topic>/", views.page, name="page"),
]
