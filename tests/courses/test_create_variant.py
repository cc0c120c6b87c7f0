import pytest
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains, assertRedirects

from tests.courses.forms import variant_form
from tests.factories import AdminFactory, TeacherFactory, VariantFactory


@pytest.fixture
def url(lab, teacher):
    return reverse("courses:variant_new", args=[lab.pk])


def test_a_teachers_variant_is_their_own_and_keeps_the_text_as_typed(client, url, lab, teacher):
    response = client.post(url, variant_form(d="0,02 м"))
    variant = lab.variants.get(number=7)
    assertRedirects(response, reverse("courses:variant", args=[variant.pk]))
    assert (variant.owner, variant.tasks[0]["d"]) == (teacher, "0,02 м")


def test_an_admins_variant_goes_to_the_bank(client, url, lab):
    client.force_login(AdminFactory(department=lab.department))
    client.post(url, variant_form())
    assert lab.variants.get(number=7).owner is None


def test_the_same_form_sent_twice_makes_one_variant(client, url, lab):
    first, second = client.post(url, variant_form()), client.post(url, variant_form())
    assert first.url == second.url
    assert lab.variants.filter(number=7).count() == 1


def test_a_taken_number_is_refused_and_a_free_one_named(client, url, lab):
    client.post(url, variant_form())
    response = client.post(url, variant_form(force="610"))
    assertContains(response, "The next free one is 8.")
    assertContains(response, 'value="610"')
    assert lab.variants.get(number=7).tasks[0]["force"] == "500"


def test_two_teachers_number_their_variants_independently(client, url, lab):
    VariantFactory(lab=lab, number=7, owner=TeacherFactory(department=lab.department))
    client.post(url, variant_form())
    assert lab.variants.filter(number=7).count() == 2


@pytest.mark.parametrize(
    ("key", "text"), [("d", "1,2,3"), ("n", "2,5"), ("channel", "19Ж"), ("pitch", "15"), ("d", "")]
)
def test_a_bad_value_is_marked_on_its_field_and_the_rest_kept(client, url, lab, key, text):
    response = client.post(url, variant_form(force="50 т", **{key: text}))
    [panel] = response.context["panels"]
    assert [(field.input.key, field.value) for field in panel["given"] + panel["measured"] if field.error] == [
        (key, text)
    ]
    assertContains(response, 'aria-invalid="true"', count=1)
    assertContains(response, 'value="50 т"')
    assert lab.variants.count() == 1


@pytest.mark.parametrize("number", ["", "0", "два", "9" * 30])
def test_a_bad_number_is_refused(client, url, lab, number):
    assert "number" in client.post(url, variant_form(number)).context["form"].errors
    assert lab.variants.count() == 1


def test_typed_markup_stays_text(client, url):
    response = client.post(url, variant_form(channel='"><b>x'))
    assertContains(response, "&quot;&gt;&lt;b&gt;x")
    assertNotContains(response, "<b>x")


def test_a_blank_form_offers_the_next_number_and_shows_no_errors(client, url):
    response = client.get(url)
    assert response.context["form"]["number"].value() == 2
    assertNotContains(response, "aria-invalid")


def test_a_copy_starts_from_the_original_and_leaves_it_alone(client, work, lab, teacher):
    url = reverse("courses:variant_copy", args=[work.variant.pk])
    assertContains(client.get(url), 'value="400"')
    client.post(url, variant_form(2, force="610"))
    assert [(each.owner, each.tasks[0]["force"]) for each in lab.variants.all()] == [(None, "500"), (teacher, "610")]


def test_the_live_check_echoes_units_and_gives_the_verdict_without_saving(client, lab, teacher):
    response = client.post(reverse("courses:variant_check", args=[lab.pk]), variant_form(d="2 см", gusset_width="300"))
    assertContains(response, "= 20\xa0mm")
    # 500 kN over (300 − 3·20)·10 mm² is 208 MPa, against 160.
    assertContains(response, "1 check of 5 fails")
    assert lab.variants.count() == 1
