from typing import Any

from django import forms
from django.db import transaction
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rivetsite.accounts.models import User
from rivetsite.courses.access import groups_for
from rivetsite.lti.addresses import origin_of, origins_among
from rivetsite.lti.claims import exact
from rivetsite.lti.keys import current_key
from rivetsite.lti.linking import labs_on_offer
from rivetsite.lti.models import LONGEST_ID, Platform

_NOT_AN_ADDRESS = _("Give a full address that starts with https://, in Latin letters and with no spaces.")


def _lines(label: Any, help_text: Any) -> forms.CharField:
    widget = forms.Textarea(attrs={"rows": 2})
    return forms.CharField(label=label, help_text=help_text, required=False, max_length=5000, widget=widget)


class PlatformForm(forms.ModelForm):  # type: ignore[type-arg]
    deployment_ids = _lines(_("Deployment IDs"), _("One on each line. A launch from any other is refused."))
    origins = _lines(
        _("Other addresses of the platform"),
        _("One on each line, if lists and grades are served from another host. Moodle needs none."),
    )
    field_order = ["name", "issuer", "client_id", "deployment_ids", "keys_url", "token_url", "login_url", "origins"]

    class Meta:
        model = Platform
        fields = [
            *("name", "issuer", "client_id", "keys_url", "token_url", "login_url"),
            *("token_audience", "makes_teachers", "enabled"),
        ]
        help_texts = {
            "token_audience": _("Leave it blank unless the platform names one."),
            "makes_teachers": _("Without this, only teachers who already have an account can come in."),
        }

    def __init__(self, data: QueryDict | None, instance: Platform) -> None:
        ids = instance.deployments.order_by("pk").values_list("deployment_id", flat=True) if instance.pk else ()
        initial = {"deployment_ids": "\n".join(ids), "origins": "\n".join(instance.other_origins)}
        super().__init__(data, instance=instance, initial=initial)

    def clean_deployment_ids(self) -> list[str]:
        ids = [line.strip() for line in self.cleaned_data["deployment_ids"].splitlines() if line.strip()]
        if not all(map(exact, ids)):
            raise forms.ValidationError(gettext("An ID has at most %(limit)s characters.") % {"limit": LONGEST_ID})
        return ids

    def clean_origins(self) -> list[str]:
        urls = self.cleaned_data["origins"].split()
        if not all(map(origin_of, urls)):
            raise forms.ValidationError(_NOT_AN_ADDRESS)
        return sorted(origins_among(urls))

    def clean(self) -> None:
        data = self.cleaned_data
        for name in ("keys_url", "token_url", "login_url"):
            if name in data and not origin_of(data[name]):
                self.add_error(name, _NOT_AN_ADDRESS)
        same = Platform.objects.filter(issuer=data.get("issuer", ""), client_id=data.get("client_id", ""))
        if same.exclude(pk=self.instance.pk).exists():
            self.add_error("client_id", gettext("A platform with this issuer and client ID is already connected."))

    @transaction.atomic
    def save(self, commit: bool = True) -> Platform:
        self.instance.other_origins, self.instance.key_set_at = self.cleaned_data["origins"], None
        platform: Platform = super().save()
        ids = self.cleaned_data["deployment_ids"]
        platform.deployments.exclude(deployment_id__in=ids).delete()
        for each in ids:
            platform.deployments.get_or_create(deployment_id=each)
        current_key(platform.department)
        return platform


class LabChoiceForm(forms.Form):
    def __init__(self, data: QueryDict | None, teacher: User, lab_id: int | None, new_group: str) -> None:
        """`new_group` is the name that a new group would get; blank if the course has its group."""
        super().__init__(data, initial={"lab": lab_id})
        labs = labs_on_offer(teacher)
        self.has_labs = labs.exists()
        self.fields["lab"] = forms.ModelChoiceField(labs, label=_("Lab to add"), empty_label=None)
        if new_group:
            self.fields["group"] = forms.ModelChoiceField(
                groups_for(teacher).filter(archived=False),
                label=_("The course's group"),
                help_text=_("The course's students join it, and the course's teachers teach it."),
                required=False,
                empty_label=gettext("A new group, %(name)s") % {"name": new_group},
            )
