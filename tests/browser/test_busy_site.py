from pathlib import Path

import pytest
from playwright.sync_api import expect

from rivetsite.accounts import pulse
from rivetsite.background import do_one_job
from rivetsite.submissions import turns, waiting
from rivetsite.submissions.models import Draft
from tests.factories import MEASURED, AllocationFactory
from tests.pages import pdf_text


@pytest.fixture
def filled(page, sign_in):
    allocation = AllocationFactory()
    page.set_viewport_size({"width": 375, "height": 740})
    sign_in(page, allocation.student)
    page.goto(f"/work/{allocation.pk}/")
    for key, text in MEASURED.items():
        page.fill(f"#id_task0-{key}", text)
    expect(page.locator(".preview")).to_contain_text("Таблица")
    return page


def test_a_preview_that_is_put_off_is_marked_stale_and_comes_by_itself(filled):
    with turns.first():
        with filled.expect_response("**/autosave/"):
            filled.fill("#id_task0-gusset_width", "437")
        expect(filled.locator("#save-status")).to_contain_text("Черновик сохранён")
        assert Draft.objects.get().typed[0]["gusset_width"] == "437"
        expect(filled.locator(".stale-note")).to_be_visible()
    expect(filled.locator(".preview")).to_contain_text("437")
    expect(filled.locator(".stale-note")).to_be_hidden()


def test_a_student_sees_the_wait_and_the_download_starts_by_itself(filled, assert_accessible, monkeypatch):
    monkeypatch.setattr(waiting, "HOLD", 0)
    monkeypatch.setattr(pulse, "MISSED_AFTER", pulse.MISSED_AFTER * 100)
    pulse.beat()
    with monkeypatch.context() as patch:
        patch.setattr(waiting.Place, "pause", 600)  # The page must stand still to be examined.
        filled.get_by_role("button", name="Скачать черновик").click()
        expect(filled.get_by_role("heading", name="PDF готовится")).to_be_visible()
        assert_accessible(filled)
    filled.reload()
    with filled.expect_download(timeout=120_000) as download:
        do_one_job()
    assert "Ёлкин" in pdf_text(Path(download.value.path()).read_bytes())
    filled.get_by_role("link", name="Вернуться").click()
    expect(filled.locator("#id_task0-d")).to_have_value(MEASURED["d"])
