from django.db import models


class Delivery(models.Model):
    """One student's cell in a platform's gradebook. The grade is read when it is sent, so only the latest goes."""

    link = models.ForeignKey("lti.ResourceLink", models.CASCADE, related_name="deliveries")
    learner = models.ForeignKey("lti.Learner", models.CASCADE, related_name="deliveries")
    # When to send; null while the platform is up to date.
    due = models.DateTimeField(null=True, db_index=True)
    # Raised by each change, so that a sender notices one made while it was calling.
    revision = models.PositiveIntegerField(default=0)
    claimed_until = models.DateTimeField(null=True)
    # The timestamp of the last try.
    stamp = models.DateTimeField(null=True)
    # The platform may hold a grade of ours. Only then is there one to clear.
    posted = models.BooleanField(default=False)
    # What it last accepted, as `scores.fingerprint` writes it.
    sent = models.TextField(blank=True)
    failures = models.PositiveIntegerField(default=0)
    fault = models.CharField(max_length=20, blank=True)
    fault_status = models.PositiveSmallIntegerField(default=0)
    fault_detail = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["link", "learner"], name="one_delivery_for_each_cell")]

    def __str__(self) -> str:
        return f"Delivery {self.pk}"
