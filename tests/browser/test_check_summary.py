from playwright.sync_api import expect

from tests.factories import MEASURED, AllocationFactory


def test_on_a_phone_the_summary_leads_to_each_wrong_answer(page, sign_in, assert_accessible):
    allocation = AllocationFactory(assignment__self_calculation=True)
    page.set_viewport_size({"width": 375, "height": 740})
    sign_in(page, allocation.student)
    page.goto(f"/work/{allocation.pk}/")
    answers = {"bar_net_area": "2070", "shear_area": "много", "seam_factor": "66,7%", "rivet_bearing_capacity": "64"}
    for key, text in (MEASURED | {f"answer-{key}": text for key, text in answers.items()}).items():
        page.fill(f"#id_task0-{key}", text)
    page.click("button[value=check]")
    summary = page.locator("#check-summary")
    expect(summary).to_contain_text("Верных ответов: 2 из")
    expect(summary).to_be_in_viewport()
    assert_accessible(page)
    summary.get_by_role("link").first.click()
    expect(page.locator("#id_task0-answer-bar_net_area")).to_be_focused()
    expect(page.locator("#id_task0-answer-bar_net_area-feedback")).to_be_in_viewport()
    page.fill("#id_task0-answer-bar_net_area", "3528")
    expect(summary).to_contain_text("Изменено после проверки: 1")
