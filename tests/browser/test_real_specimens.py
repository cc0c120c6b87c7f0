from playwright.sync_api import expect

from tests.factories import AllocationFactory, AssignmentFactory, StudentFactory


def test_measure_again_stands_under_the_reading_and_the_ruler_names_its_unit(page, sign_in):
    work = AllocationFactory(assignment__specimen="browser")
    page.set_viewport_size({"width": 375, "height": 740})
    sign_in(page, work.student)
    page.goto(f"/work/{work.pk}/")
    page.locator("[data-gauge=gusset_width]").click()
    page.locator(".instrument").press("Home")
    expect(page.locator(".magnifier")).to_contain_text("40 см")
    page.locator(".bench .reading").fill("380")
    remark = page.locator(".bench .remark .input-question")
    expect(remark).to_be_visible()
    assert 0 < remark.bounding_box()["y"] - page.locator(".bench .reading").bounding_box()["y"] < 80
    page.locator(".bench .reading").fill("400")
    expect(remark).to_have_count(0)


def test_a_teacher_enters_a_specimen_and_generates_on_it(page, sign_in, assert_accessible):
    assignment = AssignmentFactory()
    assignment.group.students.add(*StudentFactory.create_batch(3, department=assignment.group.department))
    page.set_viewport_size({"width": 375, "height": 740})
    sign_in(page, assignment.teacher)
    page.goto(f"/assignments/{assignment.pk}/generate/")
    page.get_by_role("link", name="У нас есть настоящие образцы").click()
    page.locator("[name=task0-d]").fill("20")
    page.get_by_role("button", name="Добавить образец").click()
    assert_accessible(page)
    page.get_by_role("link", name="Составить варианты для").click()
    expect(page.locator("[name=task0-d]")).to_be_hidden()
    assert_accessible(page)
    page.get_by_role("button", name="Составить и показать").click()
    page.locator("[name=hand_out][value=list]").click()
    expect(page.locator("option:checked", has_text="образец №")).to_have_count(3)
