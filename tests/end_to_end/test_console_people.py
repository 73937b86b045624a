"""Signing in, an override and the log, in a real browser."""

import re

from playwright.sync_api import expect

from sootline.daemon.people.accounts import Accounts

from support.browser import chromium, new_page
from support.people import NAMES, PASSWORD, add_users, cheap_hashes, sign_in, with_expired_certificate
from support.service import in_process, lane_of, simulators


def submit(page, **fields):
    for name, text in fields.items():
        page.fill(f"[name={name}]", text)
    page.keyboard.press("Enter")


def test_a_supervisor_overrides_at_an_operators_screen_and_an_auditor_reads_of_it(archive):
    add_users(archive)
    with (
        cheap_hashes(),
        simulators(speed=2) as (instruments, clock),
        in_process(archive, [lane_of(archive, clock, instruments=with_expired_certificate(instruments))]) as api,
        chromium() as browser,
        new_page(browser) as (page, _),
    ):
        sign_in(api, "operator")
        test_id = api.start()
        page.goto(f"{api.url}/#/lane/lane-1")
        submit(page, name="ivan", password="a guess")
        expect(page.get_by_role("alert")).to_contain_text("The name or the password is wrong.")
        submit(page, password=PASSWORD)
        expect(page.locator(".person strong")).to_have_text("Ivan")
        page.locator("button.override").wait_for()
        page.keyboard.press("Space")
        page.click("button.override")
        page.keyboard.press("Escape")
        page.click("button.override")
        submit(page, by="Ivan", password=PASSWORD, reason="<b>In the post</b>")
        expect(page.locator("dialog .error")).to_contain_text("Only a supervisor")
        assert api.get(f"tests/{test_id}").json()["view"]["state"] == "calibration"
        submit(page, by=NAMES["supervisor"])
        expect(page.locator("dialog")).to_have_count(0)

        Accounts(archive).set_password("Ivan", PASSWORD)
        expect(page.get_by_text("Your sign-in has ended")).to_be_visible()
        submit(page, name="Ivan", password=PASSWORD)
        expect(page.locator(".prompt")).to_be_visible()
        expect(page.get_by_role("link", name="Log", exact=True)).to_have_count(0)
        sign_in(api, "operator")
        (override,) = api.post(f"tests/{test_id}/abort").json()["result"]["overrides"]
        assert (override["by"], override["reason"]) == (NAMES["supervisor"], "<b>In the post</b>")

        page.get_by_role("button", name="Sign out").click()
        page.locator("[name=password]").wait_for()
        submit(page, name="Ada", password=PASSWORD)
        page.get_by_role("link", name="Log", exact=True).click()
        expect(page.locator(".log h1 .badge")).to_have_text("Intact")
        page.select_option("[name=event]", "refused")
        expect(page.locator(".log tbody tr")).to_have_text([re.compile("Ivan.*Only a supervisor")])
