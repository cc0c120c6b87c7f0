from playwright.sync_api import expect

from rivetsite.submissions.models import Attempt
from tests.submissions.handout_work import hand_out, photo

PASTE = """(field, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def open_work(page, sign_in):
    allocation = hand_out()
    page.set_viewport_size({"width": 375, "height": 740})
    sign_in(page, allocation.student)
    page.goto(f"/work/{allocation.pk}/")
    return page.locator("[name=task0-P]"), page.locator("[name='task0-λ']")


def values(cells):
    return [cell.input_value() for cell in cells.all()]


def test_a_student_fills_in_a_handout_on_a_phone(page, sign_in, assert_accessible):
    loads, sags = open_work(page, sign_in)
    loads.first.click()
    page.keyboard.type("10\n20\n30\n40")
    assert values(loads) == ["10", "20", "30", "40"]
    sags.first.evaluate(PASTE, "λ, мм\r\n4\r\nx\r\n10\r\n16\r\n")
    expect(sags.nth(1)).to_have_attribute("aria-invalid", "true")
    expect(page.locator("tbody").nth(2).locator(".is-calculated").first).to_contain_text("3")
    expect(page.locator(".row-errors:visible")).to_contain_text("«x»")
    expect(page.locator(".preview svg")).to_be_visible()
    page.locator(".theory summary").click()
    assert_accessible(page)

    page.get_by_role("button", name="Удалить строку 2").click()
    assert values(sags) == ["4", "10", "16"]
    loads.first.evaluate(PASTE, "1\n2\n3\n4\n5\n6\n7")
    expect(page.locator("[data-overflow]")).to_contain_text("6")
    loads.nth(1).evaluate(PASTE, "30\t12\n40\t16")
    page.locator("[name=task0-d]").fill("2,4")
    page.locator("[data-repeat]").click()
    page.keyboard.type("2,6")
    expect(page.locator(".input-echo")).to_contain_text("2,5")
    page.get_by_label("Источники ошибок").fill("Трение.")
    for place, colour in enumerate(("teal", "tan")):
        file = {"name": "a.jpg", "mimeType": "image/jpeg", "buffer": photo(colour).read()}
        page.locator("[type=file]").nth(place).set_input_files(file)
        expect(page.locator(".photo img")).to_have_count(place + 1)
        page.wait_for_load_state()
    page.locator("[data-caption]").fill("Установка")
    assert_accessible(page)
    with page.expect_navigation():
        page.locator("[value=submit]").click()

    report = Attempt.objects.get().report
    assert report.tasks[0].inputs == {"P_max": 61, "d": [2.4, 2.6], "P": [10, 30, 40], "λ": [4, 12, 16]}
    assert len(report.picture_ids) == 2 and report.appendix[0][1] == "Установка"


def test_rows_that_could_not_be_saved_come_back_after_a_reload(page, sign_in):
    loads, _sags = open_work(page, sign_in)
    page.route("**/autosave/", lambda route: route.abort())
    page.on("dialog", lambda dialog: dialog.accept())
    loads.first.evaluate(PASTE, "1; 2; 3; 4; 5")
    page.reload()
    assert values(loads) == ["1", "2", "3", "4", "5"]
