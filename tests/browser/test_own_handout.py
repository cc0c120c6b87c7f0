import io

from playwright.sync_api import expect
from pypdf import PdfReader

from rivetsite.submissions.models import Attempt, State
from tests.browser.test_main_job import download, follow, press
from tests.factories import GroupFactory, StudentFactory, TeacherFactory
from tests.submissions.handout_work import photo

HANDOUT = """# Жёсткость пружины
таблица: Опыт
  дано: P | Н | Нагрузка | 10; 20; 30
  измерить: x | мм | Осадка | 5; 10; 15
конец
график: P | x | Диаграмма пружины | прямая
найти: c = наклон(P; x) | кН/м | Жёсткость
фото: Пружина под нагрузкой
вывод: Жёсткость равна {c}.
"""


def test_from_a_blank_editor_to_an_accepted_report_with_a_graph_and_a_photo(page, sign_in, assert_accessible):
    group = GroupFactory(name="МС-1")
    teacher, student = TeacherFactory(department=group.department), StudentFactory(department=group.department)
    group.teachers.add(teacher)
    group.students.add(student)

    sign_in(page, teacher)
    page.goto("/handouts/new/")
    page.locator("#id_source").fill(HANDOUT)
    expect(page.locator("#pane-report")).to_contain_text("Жёсткость равна 2")
    assert_accessible(page)
    press(page, "Сделать из неё работу")
    page.wait_for_url("**/labs/*/")
    assert_accessible(page)
    page.get_by_role("button", name="МС-1").click()
    page.locator("form[action$='hand-out/'] button").first.click()
    expect(page.locator(".alert-success")).to_be_visible()

    page.set_viewport_size({"width": 375, "height": 740})
    sign_in(page, student)
    follow(page, "Начать работу")
    page.locator("[name=task0-x]").first.click()
    page.keyboard.type("4\n8\n12")
    expect(page.locator(".preview svg")).to_be_visible()
    page.locator("[type=file]").first.set_input_files(
        {"name": "a.jpg", "mimeType": "image/jpeg", "buffer": photo("teal").read()}
    )
    expect(page.locator(".photo img")).to_have_count(1)
    page.wait_for_load_state()
    assert_accessible(page)
    page.on("dialog", lambda dialog: dialog.accept())
    press(page, "Отправить на проверку")
    _name, text = download(page, page.get_by_role("link", name="Скачать PDF"))
    assert all(part in text for part in ("Диаграмма пружины", "Пружина под нагрузкой", "Жёсткость равна 2,5 кН/м"))
    attempt = Attempt.objects.get()
    pages = PdfReader(io.BytesIO(bytes(attempt.pdf.content))).pages
    assert len({image.data for each in pages for image in each.images}) == 1

    sign_in(page, teacher)
    page.goto(f"/attempts/{attempt.pk}/")
    expect(page.locator(".worksheet img")).to_be_visible()
    assert_accessible(page)
    page.keyboard.press("5")
    with page.expect_navigation():
        page.locator("[value=accept]").click()
    attempt.refresh_from_db()
    assert (attempt.state, attempt.grade) == (State.ACCEPTED, 5)
