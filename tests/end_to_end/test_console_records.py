"""The console's dialogs, history and quality screen in a real browser, and the certificate as it prints there."""

from playwright.sync_api import expect

from sootline.daemon import api

from support.archives import PEAKS, typed_test
from support.browser import chromium, new_page
from support.reports import MARKUP, pdf_pages
from support.service import in_process, lane_of


def test_a_test_is_corrected_approved_printed_annulled_and_counted(archive):
    stranger = typed_test(archive, lane="lane-1", vehicle="KA 1", operator="Olena", limit=1).stem
    common = {"vehicle": "AA 1234 BC", "operator": MARKUP, "customer": "Haulage " * 25, "data": archive.folder}
    failed = [api.enter("smoke", PEAKS, limit=0.1, **common).id for _ in range(3)]
    gas = [api.enter("idle-gas", ["0.9/900", "0.9/900"], class_="three-way", **common).id for _ in range(2)]
    test = typed_test(archive, lane="lane-1", vehicle="AA 1243 BC", operator=MARKUP).stem
    lane = lane_of(archive, instruments={"smoke": {}})
    with (
        in_process(archive, [lane]) as served,
        chromium() as browser,
        new_page(browser, 375, 740) as (page, complaints),
    ):
        page.goto(f"{served.url}/#/test/{test}")
        page.get_by_role("button", name="Correct").click()
        for name, text in {"vehicle": "AA 1234 BC", "limit": "66", "reason": MARKUP, "by": "Ivan"}.items():
            page.fill(f"dialog [name={name}]", text)
        page.keyboard.press("Enter")
        expect(page.locator("dialog [role=alert]")).to_contain_text("write 66%")
        page.fill("dialog [name=limit]", "2,5")
        page.keyboard.press("Enter")
        expect(page.locator(".verdict h1")).to_have_text("PASS")
        expect(page.locator(".corrections")).to_contain_text(
            f"AA 1243 BC → AA 1234 BCLimit: – → 2.5Verdict: MEASURED → PASSReason: {MARKUP}"
        )
        page.get_by_role("button", name="Approve").click()
        page.get_by_role("button", name="Seal the approval").click()
        expect(page.locator(".verdict")).to_contain_text("Approved")

        page.get_by_role("link", name="History").click()
        for each in (test, stranger):
            page.locator(f"tr:has(a[href$='{each}']) input").check()
        page.get_by_role("button", name="Print certificate (2)").click()
        expect(page.locator(".print-problem")).to_contain_text("different vehicles")
        page.locator(f"tr:has(a[href$='{stranger}']) input").uncheck()
        for each in (*failed, *gas):
            page.locator(f"tr:has(a[href$='{each}']) input").check()
        page.context.add_init_script("window.print = () => (window.printed = true)")
        with page.expect_popup() as opened:
            page.get_by_role("button", name="Print certificate (6)").click()
        opened.value.wait_for_function("() => window.printed")
        (printed,) = pdf_pages(opened.value.pdf(prefer_css_page_size=True))
        assert [each for each in ("This is a retest", "Approved by Ivan", "Tested by") if each not in printed] == []

        page.goto(f"{served.url}/#/test/{stranger}")
        page.get_by_role("button", name="Annul").click()
        page.fill("dialog [name=reason]", "The wrong vehicle")
        page.get_by_role("button", name="Annul for good").click()
        expect(page.locator(".verdict h1")).to_have_text("ANNULLED")

        page.get_by_role("link", name="Quality").click()
        expect(page.locator(".tile strong").nth(1)).to_have_text("16.7 %")  # one pass in six
        page.get_by_role("button", name="Verify").click()
        expect(page.locator(".folder-check")).to_contain_text("intact: 7")
        page.locator(".by-operator a").click()
        expect(page.locator(".history tbody tr")).to_have_count(6)
        assert [each for each in complaints if "422" not in each] == []
