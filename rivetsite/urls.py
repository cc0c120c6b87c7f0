from django.urls import include, path

urlpatterns = [
    path("", include("rivetsite.submissions.urls")),  # First, as most requests are autosaves.
    path("accounts/", include("rivetsite.accounts.urls")),
    path("lti/", include("rivetsite.lti.urls")),
    path("handbook/", include("rivetsite.handbook.urls")),
    path("", include("rivetsite.courses.urls")),
    path("", include("rivetsite.courses.handouts.urls")),
    path("", include("rivetsite.courses.inventory.urls")),
    path("", include("rivetsite.courses.editor.urls")),
    path("", include("rivetsite.submissions.results.urls")),
    path("", include("rivetsite.submissions.rehearsal.urls")),
    path("", include("rivetsite.submissions.grades.urls")),
    path("", include("rivetsite.courses.subgroups.urls")),
    path("", include("rivetsite.submissions.teams.urls")),
    path("", include("rivetsite.courses.office.urls")),
    path("", include("rivetsite.submissions.personal.urls")),
]
handler500 = "rivetsite.faults.server_error"
