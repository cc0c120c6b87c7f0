from django.urls import path

from rivetsite.courses.handouts import views
from rivetsite.courses.views.archive import remove_or_restore

app_name = "handouts"
urlpatterns = [
    path("handouts/", views.handout_list, name="list"),
    path("handouts/ready/<slug:name>/", views.ready_page, name="ready"),
    path("handouts/ready/<slug:name>/lab/", views.ready_lab, name="ready_lab"),
    path("handouts/<int:pk>/", views.handout_page, name="page"),
    path("handouts/<int:pk>/publish/", views.publish, name="publish"),
    path("handouts/<int:pk>/lab/", views.make_lab, name="make_lab"),
    path("handouts/<int:pk>/bank/", views.to_bank, name="to_bank"),
    path("handouts/<int:pk>/archive/", remove_or_restore, {"kind": "handout"}, name="archive"),
    path("handouts/<int:pk>/changes/", views.revision_page, name="changes"),
    path("handouts/<int:pk>/revisions/<int:number>/", views.revision_page, name="revision"),
    path("handouts/<int:pk>/figures/<slug:digest>/", views.picture, name="picture"),
    path("assignments/<int:pk>/revision/", views.move_assignment, name="move"),
]
