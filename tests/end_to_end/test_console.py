"""The console in a real browser, against the real daemon. One test a daemon, since each takes seconds to start."""

import re
import signal

import pytest
from playwright.sync_api import expect

from sootline.config.messages import catalogue

from support.browser import chromium, confirm_until, new_page
from support.service import TYPED, Daemon
from support.system import ROOT

HOSTILE = '<script>x()</script> #panic("x") *b*'
ADVICE = """async (state) => {
  const { gauges } = await import("/console/gauge.js");
  const gauge = { low_rpm: 2910, high_rpm: 3090 };
  return gauges({ procedure: "noise", gauge, live: { rpm: 800 }, state })[0].className;
}"""


@pytest.fixture
def browser():
    with chromium() as launched:
        yield launched


def start(page, procedure, **fields):
    page.check(f"[name=procedure][value={procedure}]")
    for name, text in fields.items():
        page.fill(f"[name={name}]", text)
    page.keyboard.press("Tab")
    page.click(".start .primary")


def test_smoke_with_a_reload_then_noise_an_abort_and_the_history(browser, tmp_path):
    with Daemon(tmp_path, "--demo", "--speed", "10") as daemon, new_page(browser) as (page, complaints):
        requested = []
        page.on("request", lambda request: requested.append(request.url))
        page.goto(daemon.api.url)
        page.get_by_role("link", name="lane-1").click()
        start(page, "smoke", vehicle=HOSTILE, limit="2,5", operator="Оператор")
        confirm_until(page, ".chip:nth-child(2)")
        page.reload()
        expect(page.locator(".chart .band")).to_be_attached()
        page.wait_for_function(
            "() => document.querySelector('.chart path.value')?.getBBox().width > 300"
        )  # the past too
        confirm_until(page, ".chip:nth-child(4)")
        # The speed is never lost, so its line is one stroke, though these views are a second apart.
        assert page.get_attribute(".chart path.speed", "d").count("M") == 1
        confirm_until(page, ".verdict")

        result = daemon.api.result(page.url.rsplit("/", 1)[1])
        assert (result["vehicle"], result["limit"]["value"], result["options"]["operator"]) == (
            HOSTILE,
            2.5,
            "Оператор",
        )
        expect(page.locator(".verdict h1")).to_have_text("PASS")
        expect(page.locator(".statement")).to_have_text(result["result"]["text"])
        expect(page.locator(".verdict")).to_contain_text(HOSTILE)
        expect(page.locator("details[open] .bar")).to_have_count(len(result["budgets"]["k_direct"]["rows"]))
        report = page.get_by_role("link", name="Report (PDF)").get_attribute("href")
        assert daemon.api.get(report).content.startswith(b"%PDF")

        page.get_by_role("link", name="Next test").click()
        start(page, "noise", vehicle="AA 1234 BC", rated_rpm="4,000")
        expect(page.locator("[name=rated_rpm]:invalid")).to_be_focused()
        start(page, "noise", rated_rpm="4000")
        confirm_until(page, ".gauge")
        expect(page.locator(".gauge")).to_contain_text("2910 – 3090")
        assert [page.evaluate(ADVICE, state) for state in ("rev_up", "release")] == ["gauge under", "gauge unknown"]
        confirm_until(page, ".verdict")
        expect(page.locator(".statement")).to_contain_text("dB")

        page.get_by_role("link", name="Next test").click()
        page.check("[name=procedure][value=smoke]")
        page.fill("[name=vehicle]", HOSTILE)
        page.keyboard.press("Tab")
        expect(page.locator("[name=limit]")).to_have_value("2.5")  # from its last test
        daemon.api.start(**TYPED, profile="un-r24", vehicle="by R24")
        for vehicle, profile in (("by R24", "un-r24"), ("another", "dstu-4276")):
            page.fill("[name=vehicle]", vehicle)
            page.keyboard.press("Tab")
            expect(page.locator("[name=profile]")).to_have_value(profile)
        expect(page.locator("[name=limit]")).to_have_value("")
        page.click(".start .primary")
        page.locator(".prompt .word").wait_for()
        page.keyboard.press("Escape")
        page.keyboard.press("Escape")  # which takes the question back
        expect(page.get_by_role("alertdialog")).to_be_hidden()
        assert daemon.api.lane()["busy"]
        page.keyboard.press("Escape")
        page.get_by_role("button", name="Yes, abort").click()
        expect(page.locator(".verdict h1")).to_have_text("ABORTED")

        page.get_by_role("link", name="History").click()
        expect(page.locator(".history tbody tr")).to_have_count(4)
        page.fill("[name=vehicle]", "PANIC")
        expect(page.locator(".history tbody tr")).to_have_count(1)
        page.get_by_text(HOSTILE).click()
        expect(page.locator(".chart .peak")).to_have_count(len(result["cycles"]))
        page.get_by_label("Playback speed").select_option("1")
        page.get_by_role("button", name="Play").click()
        expect(page.locator(".chart .peak")).to_have_count(0)

        assert complaints == []
        assert [url for url in requested if not url.startswith(daemon.api.url)] == []


def test_the_token_typed_peaks_in_ukrainian_and_a_lost_connection(browser, tmp_path):
    with Daemon(tmp_path, "--demo", "--token", "s3cret") as daemon, new_page(browser, 820, 1180) as (page, _):
        page.goto(daemon.api.url)
        for token, shown in (("wrong", "[role=alert]"), ("s3cret", ".lane")):
            page.fill("[name=token]", token)
            page.keyboard.press("Enter")
            expect(page.locator(shown).first).to_be_visible()

        page.get_by_label("Language").select_option("uk")
        page.get_by_role("link", name="Лінії").wait_for()
        page.get_by_role("link", name="lane-1").click()
        page.check("[name=source][value=typed]")
        start(page, "smoke", values="0,340 0,430 0,459 oops", vehicle="truck")
        expect(page.locator(".error")).to_contain_text("oops")
        start(page, "smoke", values="0,340 0,430 0,459 0,430")
        expect(page.locator(".statement")).to_have_text("K = (0,415 ± 0,081) м⁻¹")

        gases = {"procedure": "idle-gas", "values": ["0.4/90", "0.2/60"]}
        daemon.api.post("lanes/lane-4/tests", json=gases, headers={"Authorization": "Bearer s3cret"})
        page.get_by_role("link", name="Історія").click()
        expect(page.locator(".history")).to_contain_text(f"{catalogue('uk')['symbol.hc_idle']} = (90")
        page.get_by_text("truck").click()

        page.get_by_role("link", name="Наступне випробування").click()
        start(page, "smoke")
        expect(page.locator(".readout.rpm output")).to_have_text(re.compile(r"\d+"))
        daemon.process.send_signal(signal.SIGSTOP)  # like a pulled cable, this closes nothing
        expect(page.locator("#offline")).to_be_visible()
        expect(page.locator(".readout.rpm output")).to_be_hidden()
        daemon.process.send_signal(signal.SIGCONT)
        expect(page.locator("#offline")).to_be_hidden()


def test_a_slip_an_opacity_and_no_limit_for_the_next_vehicle(browser, tmp_path):
    with Daemon(tmp_path, "--demo") as daemon, new_page(browser) as (page, _):
        page.goto(daemon.api.url)
        page.get_by_role("link", name="lane-1").click()
        page.check("[name=source][value=typed]")
        start(page, "smoke", vehicle="AA 1", values="82% 81% 80% 79% 81% 80%", limit="66")
        expect(page.locator(".error")).to_contain_text("write 66%")
        start(page, "smoke", limit="66,5 %")
        expect(page.locator(".verdict h1")).to_have_text("FAIL")
        expect(page.locator(".result")).to_contain_text("as an opacity of 66.5 %")

        page.get_by_role("link", name="Next test").click()
        expect(page.locator("[name=limit]")).to_have_value("")
        daemon.api.start(**TYPED | {"profile": "eu-2014-45", "class": "Euro-6", "limit": None, "vehicle": "CC 3"})
        for plate, field, shown in (("AA 1", "limit", "66.5%"), ("CC 3", "class", "euro-6"), ("BB 2", "limit", "")):
            page.fill("[name=vehicle]", plate)
            page.keyboard.press("Tab")
            expect(page.locator(f"[name={field}]")).to_have_value(shown)
        expect(page.locator("[name=profile]")).to_have_value("dstu-4276")

        page.fill("[name=limit]", "4")
        page.fill("[name=vehicle]", "DD 4")
        page.keyboard.press("Tab")
        expect(page.locator("form [role=status]")).to_contain_text("typed for BB 2")


def test_the_catalogue_has_every_sentence_that_the_console_says():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "daemon/service/console").rglob("*.js"))
    codes = {f"console.{code}" for code in re.findall(r'\bsay\("([\w.]+)"', source)}
    assert len(codes) > 40
    assert codes - catalogue("en").keys() == set()


def test_each_plainer_sentence_stands_for_a_notice_that_has_its_facts():
    english = catalogue("en")
    plainer = {
        code.removeprefix("console.notice."): text
        for code, text in english.items()
        if code.startswith("console.notice.")
    }
    assert "no_reply" in plainer
    for code, text in plainer.items():
        known = {
            *re.findall(r"\{(\w+)", english[code]),
            "facts",
        }  # the keys beside `options`, which the console words itself
        assert set(re.findall(r"\{(.+?)\}", text)) <= known, code
