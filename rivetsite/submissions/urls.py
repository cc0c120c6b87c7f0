from django.urls import path

from rivetsite.submissions.agenda.views import deadlines
from rivetsite.submissions.margins.views import notes
from rivetsite.submissions.views import attempts, exports, extras, files, journal, lists, review, submitted, work

app_name = "submissions"
urlpatterns = [
    path("", lists.home, name="home"),
    path("assignments/<int:pk>/reports/", lists.assignment_reports, name="assignment"),
    path("assignments/<int:pk>/reports/zip/", exports.assignment_zip, name="assignment_zip"),
    path("assignments/<int:pk>/mistakes/", lists.common_mistakes, name="mistakes"),
    path("assignments/<int:pk>/moodle/", exports.moodle, name="moodle"),
    path("groups/<int:pk>/gradebook/", exports.gradebook_page, name="gradebook"),
    path("groups/<int:pk>/gradebook/xlsx/", exports.gradebook_file, name="gradebook_xlsx"),
    path("groups/<int:pk>/reports/zip/", exports.group_zip, name="group_zip"),
    path("work/<int:pk>/", work.work_page, name="work"),
    path("work/<int:pk>/autosave/", work.autosave, name="autosave"),
    path("work/<int:pk>/steps/", extras.steps, name="steps"),
    path("work/<int:pk>/specimen/", extras.printed_specimen, name="printed_specimen"),
    path("work/<int:pk>/pictures/<slug:digest>/", extras.picture, name="picture"),
    path("attempts/<int:pk>/", review.review, name="review"),
    path("attempts/<int:pk>/pdf/", attempts.attempt_pdf, name="pdf"),
    path("attempts/<int:pk>/pdf/working/", attempts.worked_pdf, name="worked_pdf"),
    path("attempts/<int:pk>/notes/", notes, name="notes"),
    path("attempts/<int:pk>/withdraw/", submitted.recall, name="recall"),
    path("pdfs/<int:pk>/", files.ordered_pdf, name="ordered_pdf"),
    path("deadlines.ics", deadlines, name="deadlines"),
    path("reachable/", extras.reachable, name="reachable"),
    path("attempts/accept-clean/", review.accept_clean, name="accept_clean"),
    path("comments/", review.saved_comments, name="comments"),
    path("changes/grades/", journal.grades, name="grade_changes"),
    path("changes/variants/", journal.variants, name="variant_changes"),
    path("r/<slug:token>/", attempts.verify, name="verify"),
]
