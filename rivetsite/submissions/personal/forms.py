from django import forms
from django.http import QueryDict
from django.utils.translation import gettext

from rivetsite.accounts.models import User, fold


class EraseForm(forms.Form):
    username = forms.CharField(max_length=150, widget=forms.TextInput(attrs={"autocomplete": "off"}))

    def __init__(self, person: User, data: QueryDict | None) -> None:
        super().__init__(data)
        self.person = person
        self.fields["username"].label = gettext("To confirm, type the user name: %s") % person.username

    def clean_username(self) -> str:
        if fold(self.cleaned_data["username"]) != fold(self.person.username):
            raise forms.ValidationError(gettext("This is not their user name. Nothing was erased."))
        return self.person.username
