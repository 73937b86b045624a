"""Makes the README's two pictures, from a simulated test: `make screenshots`."""

import subprocess
import tempfile
from pathlib import Path

from support.browser import chromium, confirm_until, new_page
from support.service import Daemon
from support.system import ROOT, program

IMAGES = ROOT / "docs" / "images"


def main(folder):
    IMAGES.mkdir(exist_ok=True)
    with (
        Daemon(folder, "--demo", "--speed", "2") as daemon,
        chromium() as browser,
        new_page(browser, 1600, 900) as (page, _),
    ):
        page.goto(f"{daemon.api.url}/#/lane/lane-1")
        page.fill("[name=limit]", "2.5")
        page.fill("[name=vehicle]", "AA 1234 BC")
        page.keyboard.press("Enter")
        confirm_until(page, ".chip:nth-child(5)")
        page.locator(".prompt.hold").wait_for()
        page.wait_for_timeout(500)
        page.screenshot(path=IMAGES / "console.png")
        confirm_until(page, ".verdict")
        report = daemon.api.get(page.get_by_role("link", name="Report (PDF)").get_attribute("href"))
    first_page = [program("pdftoppm"), "-r", "80", "-l", "1", "-png", "-singlefile", "-", IMAGES / "report"]
    subprocess.run(first_page, input=report.content, check=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
