"""From signing in to the PDF, in Firefox and WebKit, on a laptop's screen and a phone's."""

import re

import pytest
from django.templatetags.static import static
from selenium.webdriver import ActionChains, Keys

from rivetsite.submissions.models import Draft
from tests.factories import PASSWORD, STANDARD_SPECIMEN, AllocationFactory
from tests.submissions.handout_work import hand_out, photo

SIZES = {"d": 19.7, "pitch": 61.3, "gusset_thickness": 10.2, "gusset_width": 403}
LOADS, SAGS = "[name=task0-P]", "[name='task0-λ']"


def open_work(tab, allocation):
    tab.look("sign-in")
    tab.fill("[name=username]", allocation.student.username)
    tab.type(Keys.TAB, PASSWORD, Keys.ENTER)
    link = f"main .btn[href='/work/{allocation.pk}/']"
    tab.find(link)
    tab.look("home")
    tab.click(link)
    tab.find("#work")
    tab.look("work")


def wait_until_saved(tab):
    tab.find("#work:not(.is-stale) .save-bar[data-state=saved]")


def submit_and_download(tab):
    tab.click("button[value=submit]")
    tab.expect_text("main", "На проверке")
    tab.look("submitted")
    text = tab.download("main .btn[href$='/pdf/']")
    tab.look("downloaded")
    return text


def close_the_jaws(tab):
    instrument = tab.show(".instrument")
    across = instrument.rect["width"]
    drag = ActionChains(tab.driver, duration=30).move_to_element_with_offset(instrument, int(across * 0.3), 0)
    drag.click_and_hold()
    for _step in range(3):
        drag.move_by_offset(-int(across / 4), 0)
    drag.release().perform()


def read_scale(tab):
    """As a student does: by the lines under the magnifier."""

    def lines(kind):
        drawn = tab.all(f".magnifier {kind}")[:1]
        return [float(x) for path in drawn for x in re.findall(r"M([-\d.]+) ", path.get_dom_attribute("d"))]

    main, vernier = lines(".ticks"), lines(".vernier")
    if not vernier:
        edge = lines(".slider")[0]
        return min(main, key=lambda line: abs(line - edge))
    tenths = min(range(10), key=lambda index: abs(vernier[index] - round(vernier[index])))
    return round(max(line for line in main if line <= vernier[0]) + tenths / 10, 1)


def test_a_student_measures_with_the_caliper_and_gets_the_report(tab):
    allocation = AllocationFactory(
        assignment__specimen="browser",
        assignment__vernier=0.1,
        variant__tasks=[STANDARD_SPECIMEN | {key: str(size) for key, size in SIZES.items()}],
    )
    open_work(tab, allocation)
    assert tab.show(".given-values").rect["height"] > 50
    tab.look("given")
    for key, size in SIZES.items():
        tab.click(f"[data-gauge={key}]")
        assert read_scale(tab) > size
        close_the_jaws(tab)
        tab.expect_text(".contact", "Инструмент касается детали")
        assert read_scale(tab) == size
        tab.look(f"measured-{key}")
        tab.fill(".bench .reading", str(size))
        wait_until_saved(tab)
    tab.fill("#id_task0-n", "12")
    # 500 kN over (403 − 3·19.7)·10.2 mm².
    tab.expect_text(".preview", "142,5")
    wait_until_saved(tab)
    tab.look("fields")
    tab.show(".preview table")
    tab.look("results")
    assert Draft.objects.get().typed == [{key: str(size) for key, size in SIZES.items()} | {"n": "12"}]

    # The worker makes the file, so the browser may be shown the page that waits for it.
    address = tab.driver.current_url
    assert "ЧЕРНОВИК" in tab.download("button[value=pdf]")
    tab.driver.get(address)
    text = submit_and_download(tab)
    assert all(part in text for part in ("Ёлкин Пётр Иванович", "61,3", "142,5", "Таблица 2.3"))
    assert allocation.attempts.get().deviations == []


def test_a_student_fills_in_a_table_of_readings_and_gets_the_report(tab, tmp_path):
    allocation = hand_out()
    open_work(tab, allocation)
    tab.fill("[name=task0-d]", "2,5")
    wait_until_saved(tab)
    tab.click(LOADS)
    tab.type("10", Keys.ENTER, "20", Keys.ENTER, "30", Keys.ARROW_RIGHT, "12", Keys.ARROW_UP, "x", Keys.ARROW_UP, "4")
    assert (tab.each(LOADS, "value"), tab.each(SAGS, "value")) == (["10", "20", "30"], ["4", "x", "12"])
    tab.expect_text(".readings tbody:nth-of-type(2) .row-errors", "«x»")
    assert tab.each(SAGS, "ariaInvalid") == ["false", "true", "false"]
    tab.expect_text(".readings tbody:nth-of-type(3) .is-calculated", "2,5")
    tab.look("wrong-cell")

    tab.click("[data-add-row]")
    tab.type("48", Keys.TAB, "16")
    wait_until_saved(tab)
    tab.click(".readings tbody:nth-of-type(2) .remove button")
    wait_until_saved(tab)
    tab.expect_text(".readings tbody:nth-of-type(3) .is-calculated", "3")
    assert not tab.all(".readings .is-invalid")
    tab.look("table")
    assert tab.show(".preview svg").rect["height"] > 100
    tab.look("graph")

    tab.driver.refresh()
    tab.find("#work")
    assert (tab.each(LOADS, "value"), tab.each(SAGS, "value")) == (["10", "30", "48"], ["4", "12", "16"])
    tab.fill("[data-task] textarea", "Friction.")
    wait_until_saved(tab)
    (tmp_path / "spring.jpg").write_bytes(photo().read())
    tab.show("[type=file]").send_keys(str(tmp_path / "spring.jpg"))
    tab.show(".photo img")
    tab.look("photo")

    text = submit_and_download(tab)
    assert all(part in text for part in ("Характеристика", "Friction.", "под грузом"))
    assert allocation.attempts.get().report.tasks[0].inputs["λ"] == [4, 12, 16]


@pytest.mark.parametrize("width", [375])
def test_a_script_error_and_a_wide_page_are_noticed(tab):
    tab.driver.execute_script("document.querySelector('main').style.minWidth = '500px'")
    with pytest.raises(AssertionError, match="too wide"):
        tab.look("wide")
    # The work page's script fails where there is no work.
    script = {"src": static("submissions/autosave.js")}
    tab.driver.execute_script(
        "document.head.append(Object.assign(document.createElement('script'), arguments[0]))", script
    )
    assert "TypeError" in tab.wait(tab.faults, "the error")
