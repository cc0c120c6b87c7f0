"""Comments that a teacher keeps to use again."""

from django import forms
from django.db import transaction
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import User
from rivetsite.accounts.prepared import Prepared
from rivetsite.submissions.models import SavedComment
from rivetsite.submissions.work import MAX_TEXT_LENGTH

_SAVED = Prepared(lambda teacher: SavedComment.objects.filter(teacher=teacher))


def saved_by(teacher: User) -> list[SavedComment]:
    return _SAVED.all(teacher.pk)


def remember(teacher: User, comment: str) -> None:
    text = " ".join(comment.split())
    if text and not teacher.saved_comments.filter(text=text).exists():
        teacher.saved_comments.create(text=text)


class CommentsForm(forms.Form):
    comments = forms.CharField(
        label=_("One comment to a line"), required=False, max_length=5 * MAX_TEXT_LENGTH, widget=forms.Textarea
    )

    def __init__(self, teacher: User, data: QueryDict | None) -> None:
        super().__init__(data, initial={"comments": "\n".join(map(str, saved_by(teacher)))})
        self.teacher = teacher

    @transaction.atomic
    def save(self) -> None:
        self.teacher.saved_comments.all().delete()
        for line in self.cleaned_data["comments"].splitlines():
            remember(self.teacher, line)
