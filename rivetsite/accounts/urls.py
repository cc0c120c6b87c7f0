from django.urls import path

from rivetsite.accounts import code_views, views

app_name = "accounts"
urlpatterns = [
    path("sign-in/", views.sign_in, name="login"),
    path("sign-out/", views.sign_out, name="logout"),
    path("password/", views.change_password, name="password"),
    path("code/", code_views.use_code, name="code"),
    path("forgotten/", code_views.forgotten, name="forgotten"),
    path("language/", views.choose_language, name="language"),
]
