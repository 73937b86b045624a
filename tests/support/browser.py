"""Debian's Chromium, driven by Playwright."""

from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from .system import program

PATIENCE_MS = 120_000  # only a test that fails waits this long
_OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@contextmanager
def chromium():
    path = program("chromium")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_OFFLINE)
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def new_page(browser, width=1280, height=720):
    """Yields a page, and the list of what it has complained of."""
    with browser.new_context(viewport={"width": width, "height": height}, locale="en-GB") as context:
        context.set_default_timeout(PATIENCE_MS)
        page, complaints = context.new_page(), []
        page.on("console", lambda message: message.type in ("error", "warning") and complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error.stack))
        yield page, complaints


def confirm_until(page, selector):
    """Press Space at each question, until `selector` shows."""
    while True:
        page.locator(f"{selector}, .prompt.ask").first.wait_for()
        if page.locator(selector).count():
            return
        page.keyboard.press("Space")
        page.wait_for_timeout(100)
