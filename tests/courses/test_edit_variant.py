import pytest
from django.urls import reverse
from pytest_django.asserts import assertContains

from tests.courses.forms import variant_form
from tests.factories import VariantFactory


@pytest.fixture
def variant(lab, teacher):
    return VariantFactory(lab=lab, owner=teacher, number=7)


@pytest.fixture
def save(client, variant):
    def save(revision, **changes):
        response = client.post(
            reverse("courses:variant_edit", args=[variant.pk]), variant_form(revision=revision, **changes)
        )
        variant.refresh_from_db()
        return response

    return save


def test_the_same_edit_sent_twice_is_saved_once_without_complaint(save, variant):
    assert [save(1, force="610").status_code for _ in range(2)] == [302, 302]
    assert (variant.tasks[0]["force"], variant.revision) == ("610", 2)


def test_a_stale_page_shows_the_differences_and_overwrites_nothing(save, variant):
    save(1, force="610")
    response = save(1, force="450")
    assertContains(response, "saved 610\xa0kN, yours 450\xa0kN", status_code=409)
    assertContains(response, 'value="450"', status_code=409)
    assert variant.tasks[0]["force"] == "610"


def test_saving_again_after_the_warning_replaces_the_values(save, variant):
    save(1, force="610")
    warned = save(1, force="450")
    save(warned.context["form"]["revision"].value(), force="450")
    assert variant.tasks[0]["force"] == "450"


def test_a_field_error_does_not_make_a_stale_page_fresh(save):
    save(1, force="610")
    refused = save(1, force="abc")
    assert save(refused.context["form"]["revision"].value(), force="450").status_code == 409


def test_a_variant_cannot_take_the_number_of_another(save, variant, lab, teacher):
    VariantFactory(lab=lab, owner=teacher, number=8)
    assertContains(save(1, number=8), "There is already a variant with this number.")
    assert variant.number == 7


def test_the_form_says_how_many_students_are_affected(client, variant, work):
    work.variant = variant
    work.save()
    assertContains(client.get(reverse("courses:variant_edit", args=[variant.pk])), "1 student has this variant")
