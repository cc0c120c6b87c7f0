from django.urls import path

from rivetsite.courses.subgroups import views

app_name = "subgroups"
urlpatterns = [path("assignments/<int:pk>/subgroups/", views.subgroups_page, name="assignment")]
