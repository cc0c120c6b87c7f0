from django.urls import reverse
from PIL import Image
from playwright.sync_api import expect

from tests.pages import pdf_text
from tests.submissions.bench_labs import Bench


def test_the_groups_results_read_on_a_phone(page, sign_in, assert_accessible):
    bench = Bench()
    bench.forces(5.1, 5.2, 5.3, 5.4)
    bench.submit(name="Ким", F="53")
    page.set_viewport_size({"width": 375, "height": 800})
    sign_in(page, bench.teacher)
    page.goto(reverse("submissions:assignment", args=[bench.assignment.pk]))
    page.get_by_role("link", name="Результаты группы").click()
    expect(page.locator(".result-hints dt")).to_contain_text("Ким")
    force = page.locator(".dot-plot").nth(1)
    places = [dot.bounding_box()["x"] for dot in force.locator("circle, path").all()]
    assert len(places) == 5 and places == sorted(set(places))
    assert_accessible(page)


def test_a_teacher_tries_a_lab_with_a_live_preview_and_a_photo(page, sign_in, assert_accessible, tmp_path):
    bench = Bench()
    Image.new("RGB", (600, 400), "grey").save(tmp_path / "spring.jpg")
    sign_in(page, bench.teacher)
    page.goto(reverse("rehearsal:lab", args=[bench.lab.pk]))
    page.get_by_role("button", name="Подставить пример измерений").click()
    page.locator("[name=task0-d]").fill("2")
    page.locator("[name=task0-λ]").last.fill("17,25")
    expect(page.locator(".preview")).to_contain_text("17,25")
    page.locator("[type=file]").first.set_input_files(tmp_path / "spring.jpg")
    expect(page.locator(".photo img")).to_have_js_property("naturalWidth", 600)
    assert_accessible(page)
    page.locator("button[value=submit]").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Готовый отчёт, PDF").click()
    text = pdf_text(download.value.path().read_bytes())
    # 4 · 5300 / (π · 2²)
    assert "Пробный студент" in text and "1687" in text
    page.get_by_role("link", name="Выйти из режима студента").click()
    expect(page).to_have_url(reverse("courses:lab", args=[bench.lab.pk]))
