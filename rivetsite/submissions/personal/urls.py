from django.urls import path

from rivetsite.submissions.personal import views

app_name = "personal"
urlpatterns = [
    path("people/<int:pk>/merge/", views.merge_page, name="merge"),
    path("people/<int:pk>/export/", views.export_person, name="export"),
    path("people/<int:pk>/erase/", views.erase_page, name="erase"),
]
