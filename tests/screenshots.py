"""Makes the pictures of the README and of the operator's guide, from simulated tests: `make screenshots`."""

import io
import subprocess
import tempfile
from pathlib import Path

from PIL import Image

from sootline.config.messages import languages
from sootline.daemon.records.archive import Archive
from sootline.daemon.service.simulated import SimulatedLane
from sootline.simulators.scene import Casting

from support.browser import chromium, confirm_until, new_page
from support.checks import WEEKLY, typed_check
from support.service import in_process
from support.system import ROOT, program

IMAGES = ROOT / "docs" / "images"
PLATE = "AA 1234 BC"
PAST_READINGS = [1.70, 1.71, 1.73, 1.76, 1.70, 1.69, 1.71, 1.70]  # of a filter of 1.7 1/m, a week apart
LANE_METER = {"simulated": True, "instruments": {"smoke": {"driver": "nanhua-nht6", "port": "simulated"}}}
_COLOURS = 64  # enough for flat panels and text, at a third of the size


def save(png, path):
    path.parent.mkdir(parents=True, exist_ok=True)
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    picture.quantize(_COLOURS, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(path, optimize=True)


def shoot(page, path, width, height):
    page.set_viewport_size({"width": width, "height": height})
    page.mouse.move(0, 0)
    page.wait_for_timeout(300)
    page.evaluate("document.querySelector('main').scrollTop = 0")
    save(page.screenshot(), path)


def wait_for_hold(page, cycles):
    confirm_until(page, f".chip:nth-child({cycles})")
    page.locator(".prompt.hold").wait_for()


def pictures(browser, archive, language):
    folder = IMAGES / language
    for week, reading in enumerate(PAST_READINGS):  # to give the chart a past
        typed_check(archive, reading, 1 + 7 * (len(PAST_READINGS) - week), **LANE_METER)
    lanes = [
        SimulatedLane("lane-1", archive, "smoke", Casting(), 2, WEEKLY),
        SimulatedLane("lane-2", archive, "smoke", Casting(), 2),
    ]
    with in_process(archive, lanes) as api, new_page(browser) as (page, _):
        vehicle = {"vehicle": PLATE, "profile": "eu-2014-45", "class": "euro-4", "rated_rpm": 2700}
        api.start("lane-2", **vehicle, values=["2.6", "2.4", "2.3", "2.35", "2.3", "2.32"])
        page.goto(f"{api.url}/?lang={language}#/check/lane-1/filter")
        page.locator(".plot svg").wait_for()
        shoot(page, folder / "check.png", 920, 760)
        page.click(".start .primary")
        confirm_until(page, ".verdict")

        page.click(".result .primary")
        page.fill("[name=vehicle]", PLATE)
        page.keyboard.press("Enter")
        page.locator(".attempts .badge").wait_for()
        shoot(page, folder / "start.png", 920, 760)
        page.click(".start .primary")
        page.set_viewport_size({"width": 780, "height": 360})
        wait_for_hold(page, 2)
        shoot(page, folder / "test.png", 780, 360)
        if language == "en":
            page.set_viewport_size({"width": 1600, "height": 900})
            wait_for_hold(page, 5)
            shoot(page, IMAGES / "console.png", 1600, 900)
        confirm_until(page, ".verdict")
        shoot(page, folder / "result.png", 920, 700)
        if language == "en":
            report = api.get(f"tests/{page.url.rsplit('/', 1)[1]}/report").content
            first_page = [program("pdftoppm"), "-r", "80", "-l", "1", "-png", "-singlefile", "-"]
            save(
                subprocess.run(first_page, input=report, capture_output=True, check=True).stdout, IMAGES / "report.png"
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, chromium() as launched:
        for each in languages():
            pictures(launched, Archive(Path(scratch) / each), each)
