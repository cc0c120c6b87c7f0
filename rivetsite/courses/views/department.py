"""The admin's pages: the department's facts and its teachers."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from reports.html import title_page_html, title_page_preview
from reports.pdf import html_to_pdf
from rivetsite.accounts.disabling import disable
from rivetsite.accounts.models import User
from rivetsite.courses.access import admin_or_404, staff_of
from rivetsite.courses.departments import add_staff
from rivetsite.courses.downloads import download
from rivetsite.courses.forms.people import DepartmentForm, TeacherForm
from rivetsite.courses.title_pages import sample_title_page
from rivetsite.courses.views.common import form_page, page_with_form, posted
from rivetsite.courses.views.people import person_page


@page_with_form
def department_page(request: HttpRequest) -> HttpResponse:
    admin = admin_or_404(request)
    department = admin.membership.department
    form = DepartmentForm(posted(request), instance=department)
    if form.is_valid():
        if "pdf" in request.POST:
            html = title_page_html(sample_title_page(department, admin), get_language())
            return download(html_to_pdf(html), "title-page.pdf")
        form.save()
        messages.success(request, _("Saved. Reports already submitted stay as they are."))
        return redirect("courses:department")
    context = {
        "form": form,
        "preview": title_page_preview(sample_title_page(department, admin)),
        "teachers": staff_of(department).order_by("-is_active", "name_key").prefetch_related("taught_groups"),
    }
    return render(request, "courses/department.html", context)


@require_POST
def preview_title_page(request: HttpRequest) -> HttpResponse:
    admin = admin_or_404(request)
    form = DepartmentForm(request.POST, instance=admin.membership.department)
    form.is_valid()  # This puts the valid fields on the instance, which is not saved.
    return HttpResponse(title_page_preview(sample_title_page(form.instance, admin)))


@page_with_form
def new_teacher(request: HttpRequest) -> HttpResponse:
    admin = admin_or_404(request)
    form = TeacherForm(admin, posted(request), instance=User(role=User.Role.TEACHER))
    if form.is_valid():
        department, typed = admin.membership.department, form.instance
        # The same form sent twice finds the account that it has just made.
        waiting = staff_of(department).filter(last_login=None, email=typed.email, role=typed.role)
        teacher = next((each for each in waiting if each.full_name == typed.full_name), None)
        return redirect("courses:teacher", (teacher or add_staff(department, typed)).pk)
    return form_page(request, form, _("New teacher"), [(_("Department"), reverse("courses:department"))])


@page_with_form
def teacher_page(request: HttpRequest, pk: int) -> HttpResponse:
    admin = admin_or_404(request)
    teachers = staff_of(admin.membership.department)
    teacher = get_object_or_404(teachers, pk=pk)
    if teacher.is_erased:
        return redirect("office:hand_over", pk)
    form = TeacherForm(admin, posted(request), instance=teacher)
    if form.is_valid():
        form.save()
        if not teacher.is_active:
            disable(teacher)
        messages.success(request, _("Saved."))
        return redirect("courses:department")
    return person_page(request, teachers.get(pk=pk), form)
