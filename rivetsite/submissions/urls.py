from django.urls import path

from rivetsite.submissions.views import attempts, lists, work

app_name = "submissions"
urlpatterns = [
    path("", lists.home, name="home"),
    path("assignments/<int:pk>/reports/", lists.assignment_reports, name="assignment"),
    path("work/<int:pk>/", work.work_page, name="work"),
    path("work/<int:pk>/autosave/", work.autosave, name="autosave"),
    path("attempts/<int:pk>/", attempts.review, name="review"),
    path("attempts/<int:pk>/pdf/", attempts.attempt_pdf, name="pdf"),
]
