from django.db import models
from django.utils import timezone

from rivetsite.courses.models.assignments import Assignment


class PrintJob(models.Model):
    """Task sheets or an answer key, too long to render while the teacher waits."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="print_jobs")
    file_name = models.CharField(max_length=200)
    digest = models.CharField(max_length=64)
    # HTML documents, to be joined in one PDF.
    parts = models.JSONField()
    total = models.PositiveIntegerField()
    done = models.PositiveIntegerField(default=0)
    content = models.BinaryField(null=True)
    made_at = models.DateTimeField(default=timezone.now)
    # As an attempt's `pdf_due`.
    due = models.DateTimeField(null=True, default=timezone.now)

    def __str__(self) -> str:
        return self.file_name
