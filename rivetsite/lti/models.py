"""Platforms, and what the site knows of their courses and people."""

from collections.abc import Iterable

from django.db import models
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import User
from rivetsite.courses.models import Assignment, Department, Group
from rivetsite.lti.outbox.models import Delivery as Delivery

LONGEST_ID = 255
LONGEST_URL = 1000


class Platform(models.Model):
    """One registration with a platform. It serves one department."""

    department = models.ForeignKey(Department, models.CASCADE, related_name="platforms")
    name = models.CharField(_("Name of the platform"), max_length=100)
    issuer = models.CharField(_("Platform ID (issuer)"), max_length=LONGEST_ID)
    client_id = models.CharField(_("Client ID"), max_length=LONGEST_ID)
    login_url = models.CharField(_("Authentication request URL"), max_length=LONGEST_URL)
    token_url = models.CharField(_("Access token URL"), max_length=LONGEST_URL)
    keys_url = models.CharField(_("Public keyset URL"), max_length=LONGEST_URL)
    token_audience = models.CharField(_("Audience of token requests"), max_length=LONGEST_URL, blank=True)
    other_origins = models.JSONField(default=list, blank=True)
    makes_teachers = models.BooleanField(_("A course's teacher gets a teacher's account here"), default=True)
    enabled = models.BooleanField(_("The connection is on"), default=True)
    # Its public keys, as last fetched.
    key_set = models.BinaryField(default=b"")
    key_set_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        ordering = ["name", "pk"]
        constraints = [models.UniqueConstraint(fields=["issuer", "client_id"], name="platform_connected_once")]

    def __str__(self) -> str:
        return self.name


class Deployment(models.Model):
    platform = models.ForeignKey(Platform, models.CASCADE, related_name="deployments")
    deployment_id = models.CharField(max_length=LONGEST_ID)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["platform", "deployment_id"], name="deployment_listed_once")]

    def __str__(self) -> str:
        return self.deployment_id


class SigningKey(models.Model):
    """Each department has its own, so that none can have a message signed in another's name."""

    department = models.ForeignKey(Department, models.CASCADE, related_name="signing_keys")
    private_pem = models.BinaryField()
    public_pem = models.BinaryField()
    created_at = models.DateTimeField(auto_now_add=True)
    retired_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["department"], condition=models.Q(retired_at=None), name="one_signing_key")
        ]

    def __str__(self) -> str:
        return f"Key {self.pk}"


class Invitation(models.Model):
    """An admin's one-time link for dynamic registration."""

    admin = models.ForeignKey(User, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return str(self.admin)


class Identity(models.Model):
    """Who a platform's user is here. After a merging of accounts, one person may have several."""

    department = models.ForeignKey(Department, models.CASCADE, related_name="+")
    issuer = models.CharField(max_length=LONGEST_ID)
    subject = models.CharField(max_length=LONGEST_ID)
    user = models.ForeignKey(User, models.CASCADE, related_name="lti_identities")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["department", "issuer", "subject"], name="subject_known_once")]

    def __str__(self) -> str:
        return self.subject


class Course(models.Model):
    """A platform's course, and the group that it is here."""

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="courses")
    deployment_id = models.CharField(max_length=LONGEST_ID)
    context_id = models.CharField(max_length=LONGEST_ID)
    title = models.CharField(max_length=300, blank=True)
    group = models.ForeignKey(Group, models.CASCADE, related_name="lti_courses")
    roster_url = models.CharField(max_length=LONGEST_URL, blank=True)
    roster_at = models.DateTimeField(null=True)
    roster_error = models.TextField(blank=True)
    line_items_url = models.CharField(max_length=LONGEST_URL, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["platform", "deployment_id", "context_id"], name="course_known_once")
        ]

    def __str__(self) -> str:
        return self.title or self.context_id


class Learner(models.Model):
    """A student of the course, by its roster or by a launch."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="learners")
    identity = models.ForeignKey(Identity, models.CASCADE, related_name="learners")
    # False once the roster no longer lists them.
    active = models.BooleanField(default=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["course", "identity"], name="learner_listed_once")]

    def __str__(self) -> str:
        return str(self.identity)


class Lookalike(models.Model):
    """A course's student with the name or e-mail of an account. It gives no access until somebody confirms it."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="lookalikes")
    subject = models.CharField(max_length=LONGEST_ID)
    details = models.JSONField()
    account = models.ForeignKey(User, models.CASCADE, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.subject


class ResourceLink(models.Model):
    """An activity of a course. It is known from its first launch."""

    course = models.ForeignKey(Course, models.CASCADE, related_name="links")
    link_id = models.CharField(max_length=LONGEST_ID)
    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="lti_links")
    line_item_url = models.CharField(max_length=LONGEST_URL, blank=True)
    # What the last launch allowed to be done with grades.
    scopes = models.JSONField(default=list)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["course", "link_id"], name="link_known_once")]

    def __str__(self) -> str:
        return self.link_id

    def label_among(self, links: Iterable["ResourceLink"]) -> str:
        """Blank unless another activity of the course leads to the same lab."""
        twins = [each for each in links if (each.course_id, each.assignment_id) == (self.course_id, self.assignment_id)]
        return _("activity %(id)s") % {"id": self.link_id} if len(twins) > 1 else ""


class Handshake(models.Model):
    """One launch, from the platform's first call until the person is let in. Secrets are kept as digests."""

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="+")
    state = models.CharField(max_length=64, unique=True)
    nonce = models.CharField(max_length=64, unique=True)
    browser = models.CharField(max_length=64)
    expires_at = models.DateTimeField(db_index=True)
    # Set once, when the signed launch arrives: that uses up the state and the nonce.
    ticket = models.CharField(max_length=64, unique=True, null=True)  # noqa: DJ001
    message = models.JSONField(default=dict)
    finished = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"Launch {self.pk}"
