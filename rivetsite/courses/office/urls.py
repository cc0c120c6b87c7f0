from django.urls import path

from rivetsite.courses.office import views

app_name = "office"
urlpatterns = [
    path("groups/<int:pk>/teachers/", views.change_teachers, name="teachers"),
    path("groups/<int:pk>/copy-assignments/", views.copy_year, name="copy_year"),
    path("department/teachers/<int:pk>/hand-over/", views.hand_over_page, name="hand_over"),
    path("people/<int:pk>/disable/", views.switch_account, name="disable"),
]
