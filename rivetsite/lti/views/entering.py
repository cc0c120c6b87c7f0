"""The pages between a verified launch and the lab: a new window, proof of an account, the choice of a lab."""

from functools import cached_property
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, QueryDict
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from rivetsite.accounts.forms import SignInForm
from rivetsite.accounts.mail import site_address
from rivetsite.accounts.models import User
from rivetsite.courses.access import assignments_for
from rivetsite.courses.models import Assignment
from rivetsite.lti import handshakes, linking, people, rosters
from rivetsite.lti.addresses import origin_of, own_origins
from rivetsite.lti.claims import Launch, Refusal, Stale
from rivetsite.lti.forms import LabChoiceForm
from rivetsite.lti.models import Course, Identity
from rivetsite.lti.views.frames import framed_page, is_framed, refusal_page


class Entrance:
    def __init__(self, request: HttpRequest, ticket: str) -> None:
        self.request, self.ticket = request, ticket
        self.handshake = handshakes.holder_of(ticket)
        self.platform = self.handshake.platform

    @cached_property
    def launch(self) -> Launch:
        return Launch.stored(self.handshake.message["launch"])

    @cached_property
    def course(self) -> Course | None:
        return linking.course_of(self.platform, self.launch)

    @property
    def is_framed(self) -> bool:
        return is_framed(self.request, guess=not self.handshake.finished and self.launch.wants_frame)

    def respond(self, *, may_sign_in: bool) -> HttpResponse:
        if self.handshake.finished:
            return self._again()
        # A frame gets no cookies, so the platform's language stands in for the person's choice.
        chosen = self.request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME) or getattr(self.request.user, "language", "")
        with translation.override((not chosen and self.launch.language) or translation.get_language()):
            try:
                # Deep linking stays in its frame, to which Moodle's reply must return. It needs no session.
                return self._go_on() if may_sign_in or self.launch.return_url else self._page("open")
            except Refusal as refusal:
                return refusal_page(self.request, refusal)

    def _again(self) -> HttpResponse:
        """The button pressed a second time opens the lab for whoever is still signed in."""
        message = self.handshake.message
        if message["address"] and message["user"] == self.request.user.pk:
            return HttpResponseRedirect(message["address"])
        raise Stale(_("This launch has already been used."))

    def _go_on(self) -> HttpResponse:
        if self.launch.person.role == "student" and not self.course:
            raise self._not_ready()
        identity = self._identify()
        if isinstance(identity, HttpResponse):
            return identity
        if not identity.user.is_active:
            raise Refusal(_("Your account on this site is disabled. Ask the department's admin."), 403)
        if identity.user.can_teach and self.launch.person.role == "teacher":
            return self._as_teacher(identity.user)
        if self.launch.person.role == "teacher":
            raise Refusal(_("You teach this course, but your account here is a student's. Ask the admin."), 403)
        return self._as_student(identity)

    def _identify(self) -> Identity | HttpResponse:
        person = self.launch.person
        if identity := people.identities_on(self.platform).filter(subject=person.subject).first():
            proved = (self.request.user.pk, self.handshake.message.get("proved"))
            if identity.user.is_department_admin and identity.user.is_active and identity.user_id not in proved:
                return self._ask_for_proof(is_admin=True)
            return identity
        may_be_new = person.role == "student" or self.platform.makes_teachers
        alike = [] if self._posted("new") else people.Unjoined(self.platform).like(person)
        if may_be_new and not alike and not self._posted("prove"):
            return people.make_accounts(self.platform, [person], self.launch.language)[0]
        if self.course and person.role == "student":
            people.ask_teacher(self.course, person, alike)
        return self._ask_for_proof(may_be_new=may_be_new)

    def _ask_for_proof(self, **context: bool) -> Identity | HttpResponse:
        form = SignInForm(self.request, self._posted("prove"))
        if form.is_valid():
            try:
                identity = people.join_account(self.platform, self.launch.person, form.get_user())
            except Refusal as refusal:
                form.add_error(None, str(refusal))
            else:
                handshakes.note_proof(self.handshake, identity.user_id)
                return identity
        return self._page("prove", {"form": form, **context}, ancestors=self._origins)

    def _as_student(self, identity: Identity) -> HttpResponse:
        assignment = self.course and linking.assignment_of(self.course, self.launch)
        if not (self.course and assignment):
            raise self._not_ready()
        if identity.user.is_student:
            people.enrol(self.course, identity)
            work = linking.work_of(identity.user, assignment)
            return self._let_in(identity.user, reverse("submissions:work", args=[work.pk]))
        # A teacher who looks at the course as a student gains no group by it.
        if assignments_for(identity.user).filter(pk=assignment.pk).exists():
            return self._to_assignment(identity.user, assignment)
        raise Refusal(_("You study in this course, but your account here is a teacher's. Ask the admin."), 403)

    def _as_teacher(self, teacher: User) -> HttpResponse:
        launch, course = self.launch, self.course
        if course and not launch.return_url and (assignment := linking.assignment_of(course, launch)):
            course.group.teachers.add(teacher)
            rosters.refresh_if_stale(course)
            return self._to_assignment(teacher, assignment)
        new_group = "" if course and not course.group.archived else linking.free_group_name(self.platform, launch)
        form = LabChoiceForm(self._posted("choose"), teacher, launch.lab_id, new_group)
        if not form.is_valid():
            return self._page("choose", {"form": form, "group": course.group if course and not new_group else None})
        lab = form.cleaned_data["lab"]
        course, assignment = linking.add_lab(self.platform, launch, teacher, lab, form.cleaned_data.get("group"))
        if course.roster_url:
            rosters.refresh(course)
        if not launch.return_url:
            return self._to_assignment(teacher, assignment)
        handshakes.finish(self.handshake, teacher.pk, "")
        reply = linking.signed_choice(self.platform, launch, lab, site_address(self.request) + reverse("lti:launch"))
        return self._page("reply", {"reply": reply, "course": course}, posts_to=self._origins)

    def _to_assignment(self, teacher: User, assignment: Assignment) -> HttpResponse:
        if self.course and self.course.roster_error:
            text = _(
                "The course's list of students was not updated. %(cause)s "
                "To try again, open “%(name)s” on the group's page."
            )
            messages.warning(self.request, text % {"name": self.platform.name, "cause": self.course.roster_error})
        if self.course and self.course.lookalikes.exists():
            text = _(
                "Some of the course's students resemble existing accounts. "
                "To say who is who, open “%(name)s” on the group's page."
            )
            messages.warning(self.request, text % {"name": self.platform.name})
        return self._let_in(teacher, reverse("courses:assignment", args=[assignment.pk]))

    def _let_in(self, user: User, address: str) -> HttpResponse:
        handshakes.finish(self.handshake, user.pk, address)
        if self.request.user.pk != user.pk:
            login(self.request, user, "rivetsite.accounts.backends.ForgivingBackend")
        return HttpResponseRedirect(address)

    @property
    def _origins(self) -> set[str]:
        return own_origins(self.platform) | {origin_of(self.launch.return_url.partition("?")[0])} - {""}

    def _posted(self, step: str) -> QueryDict | None:
        """Only the site's own forms take a step: the launch itself is a POST too."""
        is_own = self.request.POST.get("ticket") == self.ticket
        return self.request.POST if is_own and self.request.POST.get("step") == step else None

    def _page(self, template: str, context: dict[str, Any] | None = None, **policy: Any) -> HttpResponse:
        facts = {"ticket": self.ticket, "launch": self.launch, "platform": self.platform}
        return framed_page(self.request, template, facts | (context or {}), **policy)

    @staticmethod
    def _not_ready() -> Refusal:
        return Refusal(_("This activity has no lab yet. Your teacher must open it once and choose one."), 409)
