"""A day at a station with a policy and users, in a real browser: from the first sign-in to the certificate."""

from playwright.sync_api import expect

from sootline.daemon.service.simulated import SimulatedLane
from sootline.simulators.scene import Casting

from support.browser import chromium, confirm_until, new_page
from support.people import NAMES, PASSWORD, add_users, cheap_hashes, sign_in
from support.service import in_process

POLICY = {
    "profiles": {"smoke": "eu-2014-45"},
    "require": ["vehicle", "operator", "limit"],
    "forbid": ["typed_values", "typed_limit", "other_profiles", "overrides"],
    "checks": {"filter": {"every_days": 7}},
}
MISTYPED, PLATE = "AA 1243 BC", "AA 1234 BC"
PHONES = [(360, 740), (740, 320)]


def sign_in_as(page, role):
    page.fill("[name=name]", NAMES[role])
    page.fill("[name=password]", PASSWORD)
    page.keyboard.press("Enter")
    expect(page.locator(".person strong")).to_have_text(NAMES[role])


def run_to_verdict(page, verdict):
    page.click(".start .primary")
    confirm_until(page, ".verdict")
    expect(page.locator(".verdict h1")).to_have_text(verdict)
    return page.url.rsplit("/", 1)[1]


def test_sign_in_a_due_check_a_fail_a_retest_a_correction_an_approval_and_the_certificate(archive, sootline):
    add_users(archive, "operator", "supervisor")
    lane = SimulatedLane("lane-1", archive, "smoke", Casting("smoky"), 60, POLICY)
    with cheap_hashes(), in_process(archive, [lane]) as api, chromium() as browser, new_page(browser) as (page, _):
        page.context.add_init_script("window.print = () => (document.title = 'printed')")
        page.goto(f"{api.url}/#/lane/lane-1")
        sign_in_as(page, "operator")

        expect(page.locator("h1 .badge").first).to_have_text("Not ready")
        page.locator(".notice.barring", has_text="due for its filter check").get_by_role("link").click()
        page.fill("[name=reference]", "1,7")
        page.click(".start .primary")
        page.locator(".prompt.ask").wait_for()
        for width, height in (*PHONES, (1280, 720)):
            page.set_viewport_size({"width": width, "height": height})
            for part in (".prompt .word", ".prompt p", ".bottom > button"):
                expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
        confirm_until(page, ".verdict")
        expect(page.locator(".plot .passed")).to_have_count(1)
        check_id = page.url.rsplit("/", 1)[1]

        page.get_by_role("link", name="Back to the lane").click()
        page.fill("[name=vehicle]", MISTYPED)
        page.keyboard.press("Enter")
        page.select_option("[name=class]", "euro-4")
        expect(page.locator(".limit-outlook")).to_contain_text("Limit 1.5")
        expect(page.locator(".notice, [name=operator]")).to_have_count(0)
        failed_id = run_to_verdict(page, "FAIL")

        page.get_by_role("button", name="Correct", exact=True).click()
        page.fill("dialog [name=vehicle]", PLATE)
        page.fill("dialog [name=reason]", "Two digits were swapped")
        page.keyboard.press("Enter")
        expect(page.locator(".corrections")).to_contain_text(f"{MISTYPED} → {PLATE}")

        lane.cast = Casting()  # the engine has been mended
        page.get_by_role("link", name="Repeat").click()
        expect(page.locator("[name=vehicle]")).to_have_value(PLATE)
        expect(page.locator(".attempts .badge")).to_have_text(["FAIL"])
        passed_id = run_to_verdict(page, "PASS")
        expect(page.get_by_role("button", name="Approve")).to_have_count(0)

        page.get_by_role("button", name="Sign out").click()
        sign_in_as(page, "supervisor")
        page.goto(f"{api.url}/#/test/{passed_id}")
        page.get_by_role("button", name="Approve").click()
        page.get_by_role("button", name="Seal the approval").click()
        expect(page.locator(".corrections")).to_contain_text(NAMES["supervisor"])
        with page.expect_popup() as opened:
            page.get_by_role("button", name="Print certificate").click()
        expect(opened.value).to_have_title("printed")
        for text in (PLATE, NAMES["operator"], NAMES["supervisor"]):
            expect(opened.value.locator("body")).to_contain_text(text)

        sign_in(api, "supervisor")
        result = api.result(passed_id)
        assert (result["profile"], result["options"]["operator"]) == ("eu-2014-45", NAMES["operator"])
        assert [each["id"] for each in (*result["latest_checks"], *result["earlier_attempts"])] == [check_id, failed_id]
    assert sootline("verify", "--data", archive.folder).status == 0
