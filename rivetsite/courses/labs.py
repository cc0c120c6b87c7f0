"""Copying labs into and out of the bank."""

from django.db import transaction

from rivetsite.accounts.models import User
from rivetsite.courses.access import owner_for
from rivetsite.courses.assigning import variants_to_give
from rivetsite.courses.models import Lab
from rivetsite.courses.variants import add_variants


@transaction.atomic
def copy_lab(user: User, source: Lab) -> Lab:
    """With its questions and the variants that the user sees. An admin's copy goes to the bank."""
    copy = Lab.objects.get(pk=source.pk)
    copy.pk, copy.owner, copy.archived = None, owner_for(user), False
    copy.save(force_insert=True)
    for question in source.questions.all():
        copy.questions.create(kind=question.kind, text=question.text, text_en=question.text_en)
    variants = list(variants_to_give(user, source))
    add_variants(user, copy, [each.tasks for each in variants], [each.piece for each in variants])
    return copy
