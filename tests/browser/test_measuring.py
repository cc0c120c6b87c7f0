"""The sizes are read off the drawn scales, as a student reads them."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.test_main_job import download, fill, follow, press
from tests.factories import STANDARD_SPECIMEN, AllocationFactory

SIZES = {"d": 19.7, "pitch": 61.3, "gusset_thickness": 10.2, "gusset_width": 403}


def lines(page, selector):
    return [
        float(x) for x in re.findall(r"M([-\d.]+) ", page.locator(f".magnifier {selector}").first.get_attribute("d"))
    ]


def read_scale(page, step):
    if not page.locator(".magnifier .vernier").count():
        return min(lines(page, ".ticks"), key=lambda line: abs(line - lines(page, ".slider")[0]))
    vernier = lines(page, ".vernier")
    whole = max(line for line in lines(page, ".ticks") if line <= vernier[0])
    meeting = min(range(len(vernier) - 1), key=lambda index: abs(vernier[index] - round(vernier[index])))
    return round(whole + meeting * step, 2)


def by_mouse(page):
    page.locator(".instrument").scroll_into_view_if_needed()
    box = page.locator(".instrument").bounding_box()
    page.mouse.move(box["x"] + box["width"] * 0.8, box["y"] + 40)
    page.mouse.down()
    page.mouse.move(box["x"] + 5, box["y"] + 40, steps=5)
    page.mouse.up()


def by_touch(page):
    page.locator(".instrument").scroll_into_view_if_needed()
    box, device = page.locator(".instrument").bounding_box(), page.context.new_cdp_session(page)
    for kind, share in (("touchStart", 0.9), ("touchMove", 0.7), ("touchMove", 0.4), ("touchMove", 0.02)):
        finger = {"x": box["x"] + box["width"] * share, "y": box["y"] + 40}
        device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [finger]})
    device.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def by_keyboard(page):
    page.locator(".instrument").focus()
    for _press in range(30):
        page.keyboard.press("ArrowLeft")


@pytest.mark.browser_context_args(has_touch=True)
@pytest.mark.parametrize(
    ("close", "step", "width"), [(by_mouse, 0.1, 1280), (by_keyboard, 0.05, 1280), (by_touch, 0.1, 375)]
)
def test_a_student_measures_calculates_and_gets_their_own_numbers_in_the_pdf(
    page, sign_in, assert_accessible, close, step, width
):
    sizes = SIZES | ({"d": 19.65} if step == 0.05 else {})
    allocation = AllocationFactory(
        assignment__specimen="browser",
        assignment__vernier=step,
        assignment__self_calculation=True,
        variant__tasks=[STANDARD_SPECIMEN | {key: str(size) for key, size in sizes.items()}],
    )
    page.set_viewport_size({"width": width, "height": 720})
    sign_in(page, allocation.student)
    follow(page, "Начать работу")
    fill(page, {"d": "25"})
    expect(page.locator("#id_task0-d-feedback")).to_contain_text("Измерьте ещё раз")
    for key, size in sizes.items():
        page.click(f"[data-gauge={key}]")
        assert read_scale(page, step) > size
        close(page)
        expect(page.locator(".contact")).to_have_text("Инструмент касается детали: снимите отсчёт.")
        assert read_scale(page, step) == size
        page.get_by_label("Ваш отсчёт").fill(str(size))
    fill(page, {"n": "12", "gusset_net_area": "4110", "gusset_tension_stress": "121,7"})
    expect(page.locator("#id_task0-d-feedback")).to_be_empty()
    press(page, "Проверить ответы")
    expect(page.locator("#id_task0-answer-gusset_net_area-feedback")).to_contain_text("не вычтены отверстия")
    expect(page.locator("[data-mark=carried]")).to_have_count(1)
    assert_accessible(page)

    page.fill("#own-words", "Лист выдержит.")
    press(page, "Отправить на проверку")
    press(page, "Всё равно отправить")
    text = download(page, page.get_by_role("link", name="Скачать PDF"))[1]
    assert all(part in text for part in ("61,3", "4110", "121,7", "Лист выдержит.", "Таблица 2.3"))
    assert allocation.attempts.get().deviations == []
    sign_in(page, allocation.assignment.teacher)
    page.get_by_role("link", name=allocation.student.full_name).click()
    expect(page.locator(".marked-answers [data-mark=wrong]")).to_have_count(1)
    assert_accessible(page)


def test_a_granted_read_out_gives_the_size_in_digits(page, sign_in):
    sign_in(page, AllocationFactory(assignment__specimen="browser", digital_readout=True).student)
    follow(page, "Начать работу")
    page.locator(".instrument").press("Home")
    expect(page.get_by_role("slider", name="Подвижная губка")).to_have_attribute("aria-valuetext", re.compile("20 мм$"))
