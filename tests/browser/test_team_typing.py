from playwright.sync_api import expect

from rivetsite.submissions.models import Draft
from tests.browser.conftest import PATIENCE_MS
from tests.submissions.handout_work import hand_out
from tests.term.teams.pages import group_of, set_teams


def test_two_members_type_at_once(page, new_context, sign_in, assert_accessible):
    team = group_of(2, hand_out())
    set_teams(team)
    anna, boris = page, new_context().new_page()
    boris.set_default_timeout(PATIENCE_MS)
    anna.set_viewport_size({"width": 375, "height": 740})
    for tab, member in zip((anna, boris), team, strict=True):
        sign_in(tab, member.student)
        tab.goto(f"/work/{member.pk}/")

    def field(tab, name, row=0):
        return tab.locator(f"[name='task0-{name}']").nth(row)

    field(anna, "P").click()
    field(boris, "λ").click()
    for hers, his in zip("10\n20\n30\n40", "04\n08\n12\t", strict=False):
        anna.keyboard.type(hers, delay=60)
        boris.keyboard.type(his, delay=60)
    anna.keyboard.type("40")
    expect(field(boris, "P", 3)).to_have_value("40")
    expect(field(anna, "λ", 2)).to_have_value("12")
    field(boris, "λ", 3).fill("16")
    expect(field(anna, "λ", 3)).to_have_value("16")
    expect(field(anna, "P", 3)).to_be_focused()

    # Cut off, she fills the field that he fills, and reloads before her value has reached the site.
    anna.route("**/autosave/", lambda route: route.abort())
    field(anna, "d").fill("2,5")
    field(boris, "d").fill("2,6")
    boris.locator("#own-words").fill("Пружина линейна")
    expect(boris.locator(".save-bar")).to_have_attribute("data-state", "saved")
    anna.on("dialog", lambda dialog: dialog.accept())
    anna.reload()
    anna.unroute("**/autosave/")
    for tab in (anna, boris):
        expect(tab.locator("#clashes button")).to_have_text(["Оставить: 2,5", "Вернуть: 2,6"])
    expect(anna.locator("#own-words")).to_have_value("Пружина линейна")
    assert_accessible(anna)
    boris.get_by_role("button", name="Вернуть: 2,6").click()
    expect(field(anna, "d")).to_have_value("2,6")
    expect(anna.locator("#clashes")).to_have_count(0)
    assert Draft.objects.get().typed == [{"d": "2,6", "P": "10; 20; 30; 40", "λ": "04; 08; 12; 16"}]
