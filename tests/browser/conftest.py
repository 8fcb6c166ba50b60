"""Chromium as a phone. `make test-browser` runs these tests, and no other target does."""

import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

SCREENS = Path(__file__).parents[2] / "build" / "screens"
LOOPBACK_ONLY = [
    "--disable-background-networking",
    "--no-proxy-server",
    "--host-resolver-rules=MAP *.example 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
PATIENCE_MS = 60000
WIDTH, HEIGHT = 390, 844


@pytest.fixture(scope="session")
def browser():
    chromium = shutil.which("chromium")
    assert chromium, "install Chromium first, as with: apt install chromium"
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=LOOPBACK_ONLY)


class Phone:
    def __init__(self, page):
        self.page, self.errors, self.requests = page, [], []
        page.set_default_timeout(PATIENCE_MS)
        page.on("console", lambda said: said.type == "error" and self.errors.append(said.text))
        page.on("pageerror", lambda error: self.errors.append(error.stack))
        page.on("request", lambda request: self.requests.append(request.url))

    def log_in(self, url, password):
        self.page.goto(url)
        self.page.get_by_label("This tracker's password").fill(password)
        self.look("login")
        self.press("Log in")

    def press(self, label):
        self.page.get_by_role("button", name=label, exact=True).click()

    def open(self, screen):
        self.page.get_by_role("link", name=screen).click()

    def hold(self, label):
        self.page.get_by_role("button", name=label).hover()
        self.page.mouse.down()

    def sees(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()

    def look(self, name):
        """Nothing may be wider than the phone. The picture is kept for a person to look at."""
        assert self.page.evaluate("document.documentElement.scrollWidth") <= WIDTH
        self.page.screenshot(path=SCREENS / f"{name}.png")


@pytest.fixture
def phone(browser):
    size = {"width": WIDTH, "height": HEIGHT}
    with browser.new_context(viewport=size, is_mobile=True, timezone_id="UTC") as context:
        yield Phone(context.new_page())
