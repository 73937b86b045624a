"""The console's start form in a real browser, on lanes that take typed values."""

import pytest
from playwright.sync_api import expect

from support.browser import chromium, new_page
from support.service import TYPED, in_process, lane_of

PEAKS = " ".join(TYPED["values"])


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


def test_a_scanned_plate_shows_the_limit_and_the_attempts_and_starts_nothing(browser, archive):
    with in_process(archive, [lane_of(archive)]) as api, new_page(browser) as (page, complaints):
        api.start(**TYPED | {"vehicle": "AA 1234 BC", "limit": 0.3})
        page.goto(f"{api.url}/#/lane/lane-1")
        page.fill("[name=values]", PEAKS)
        expect(page.locator(".limit-outlook")).to_contain_text("No limit")
        page.fill("[name=vehicle]", "аа1234вс")
        page.keyboard.press("Enter")
        page.keyboard.press("Enter")  # as a scanner that ends with CR and LF
        expect(page.locator(".limit-outlook")).to_contain_text("Limit 0.3")
        expect(page.locator(".attempts .badge")).to_have_text(["FAIL"])
        assert api.get("tests").json()["total"] == 1

        page.fill("[name=vehicle]", "BB 2")
        page.select_option("[name=profile]", "eu-2014-45")
        page.fill("[name=pressure_kpa]", "1013")
        assert "50 to 120" in page.eval_on_selector("[name=pressure_kpa]", "field => field.validationMessage")
        page.fill("[name=pressure_kpa]", "")
        page.locator("summary").click()
        page.fill("[name=first_registered]", "1.2.2016")
        page.select_option("[name=class]", "euro-6")
        expect(page.locator(".limit-outlook")).to_contain_text("Limit 0.7")
        page.click(".start .primary")
        expect(page.locator(".marks")).to_contain_text("Typed in")
        assert api.result(page.url.rsplit("/", 1)[1])["options"]["first_registered"] == "2016-02-01"
        assert "timing." not in page.inner_text(".result")

        page.get_by_role("link", name="Repeat").click()
        expect(page.locator("[name=vehicle]")).to_have_value("BB 2")
        expect(page.locator("[name=values]")).to_have_value("")
        expect(page.locator(".attempts .badge")).to_have_text(["PASS"])
        page.fill("[name=vehicle]", "CC 3")
        page.keyboard.press("Enter")
        expect(page.locator("[name=class]")).to_have_value("")  # it was the repeated vehicle's
        page.goto(f"{api.url}/#/lane/lane-1")
        expect(page.locator("[name=vehicle]")).to_have_value("")
        expect(page.locator("[name=profile]")).to_have_value("eu-2014-45")
        assert complaints == []


def test_the_form_follows_the_policy_and_speaks_to_the_operator(browser, archive, tmp_path):
    policy = {
        "profiles": {"smoke": "eu-2014-45"},
        "require": ["vehicle", "odometer_km", "limit"],
        "forbid": ["typed_values", "typed_limit", "other_profiles"],
    }
    unplugged = {"smoke": {"driver": "nanhua-nht6", "port": str(tmp_path / "ttyUSB0")}}
    lane = lane_of(archive, instruments=unplugged, policy=policy)
    with in_process(archive, [lane]) as api, new_page(browser) as (page, _):
        page.goto(f"{api.url}/#/lane/lane-1")
        expect(page.locator(".notice")).to_contain_text("Smoke meter: not connected")
        assert not any(word in page.inner_text("main") for word in ("ttyUSB0", "probe"))
        assert page.locator("[name=profile] option").evaluate_all("all => all.map(each => each.value)") == [
            "eu-2014-45"
        ]
        expect(page.locator("[name=limit], [name=source]")).to_have_count(0)
        assert page.locator(":required").evaluate_all("all => all.map(each => each.name)") == ["vehicle", "odometer_km"]
