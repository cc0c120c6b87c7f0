from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password
from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from rivetsite.accounts.backends import demo_is_open
from rivetsite.accounts.codes import owner_of
from rivetsite.accounts.models import User


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": _("The user name or the password is wrong. Check the keyboard layout and Caps Lock."),
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].label = pgettext_lazy("sign-in form", "User name")
        self.fields["username"].widget.attrs.update(spellcheck="false", autocorrect="off")


def _password_field(label: Any, help_text: Any = "") -> forms.CharField:
    widget = forms.PasswordInput(attrs={"autocomplete": "new-password"})
    return forms.CharField(label=label, help_text=help_text, strip=False, max_length=200, widget=widget)


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Sign-in code"),
        max_length=60,
        widget=forms.TextInput(attrs={"autocomplete": "off", "autocapitalize": "characters", "data-from-fragment": ""}),
    )
    password = _password_field(_("Choose a password"), _("At least 8 characters, not only digits."))
    password_again = _password_field(_("The same password again"))

    no_such_code = _("This code is mistyped, used or out of date. If you have used it, sign in with your password.")

    def __init__(self, request: HttpRequest, data: QueryDict | None) -> None:
        super().__init__(data)
        self.request = request
        self.owner: User | None = None

    def clean_code(self) -> str:
        self.owner = owner_of(self.cleaned_data["code"])
        if self.owner is None or (self.owner.is_demo and not demo_is_open(self.request)):
            raise forms.ValidationError(self.no_such_code)
        return str(self.cleaned_data["code"])

    def clean_password(self) -> str:
        validate_password(self.cleaned_data["password"], self.owner)
        return str(self.cleaned_data["password"])

    def clean_password_again(self) -> str:
        again = str(self.cleaned_data["password_again"])
        if again != self.data.get("password"):
            raise forms.ValidationError(_("The two passwords differ."))
        return again


class ForgottenForm(forms.Form):
    email = forms.EmailField(label=_("Or get a link by e-mail, if your account has an address"))
