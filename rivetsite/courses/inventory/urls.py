from django.urls import path

from rivetsite.courses.inventory import views

app_name = "inventory"
urlpatterns = [
    path("labs/<int:pk>/specimens/", views.shelf, name="shelf"),
    path("labs/<int:pk>/specimens/labels/", views.labels, name="labels"),
    path("labs/<int:pk>/specimens/<int:piece_pk>/", views.piece_page, name="piece"),
    path("labs/<int:pk>/specimens/<int:piece_pk>/archive/", views.retire, name="retire"),
]
