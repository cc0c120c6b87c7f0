from django.urls import path

from rivetsite.lti.outbox.views import outbox
from rivetsite.lti.views import connecting, courses, launching

app_name = "lti"
urlpatterns = [
    path("login/", launching.login, name="login"),
    path("launch/", launching.launch, name="launch"),
    path("enter/", launching.enter, name="enter"),
    path("jwks/", launching.jwks, name="jwks"),
    path("register/", connecting.register, name="register"),
    path("platforms/", connecting.platforms, name="platforms"),
    path("platforms/new/", connecting.platform_page, name="platform_new"),
    path("platforms/<int:pk>/", connecting.platform_page, name="platform"),
    path("courses/<int:pk>/", courses.course_page, name="course"),
    path("assignments/<int:pk>/grades/", outbox, name="outbox"),
]
