"""Headless Chromium on a real server. Use: `from tests.browser import *` in a test module."""

import os
import shutil
import threading
from pathlib import Path

import pytest
from werkzeug.serving import make_server

from jualog.web.app import create_app
from tests.signing_in import PASSWORD

__all__ = ["address", "check_page", "chromium", "page", "served_app", "sign_in"]

WIDTHS = {"desktop": 1280, "phone": 360}
_UNLABELLED = """[...document.querySelectorAll('input:not([type=hidden]), select, textarea')]
    .filter(e => !e.labels.length && !e.ariaLabel).map(e => e.name)"""


@pytest.fixture(scope="module")
def chromium():
    if not (binary := shutil.which("chromium")):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("chromium is not on PATH")
    from playwright.sync_api import sync_playwright

    offline = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=binary, args=[*offline, "--no-proxy-server"])
        yield browser
        browser.close()


@pytest.fixture
def served_app(installation):
    """Its jobs run when a test calls `served_app.extensions["jualog"].jobs.run_waiting()`."""
    return create_app(installation)


@pytest.fixture
def address(served_app):
    server = make_server("127.0.0.1", 0, served_app, threaded=True)
    threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
    yield f"http://127.0.0.1:{server.port}"
    server.shutdown()
    server.server_close()


@pytest.fixture(params=WIDTHS)
def page(request, chromium, address):
    """At each width. A script's error or a breach of the content policy fails the test."""
    context = chromium.new_context(base_url=address, viewport={"width": WIDTHS[request.param], "height": 800})
    opened, faults = context.new_page(), []
    opened.on("pageerror", lambda error: faults.append(str(error)))
    opened.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
    yield opened
    context.close()
    assert not faults


def sign_in(page, username):
    page.goto("/login")
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.wait_for_url("/")


def check_page(page, name):
    """It fits the screen and its inputs have labels. SCREENSHOTS=folder keeps a picture of it."""
    page.wait_for_load_state()
    width = page.viewport_size["width"]
    if folder := os.environ.get("SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{name}-{width}.png", full_page=True)
    assert page.evaluate("document.documentElement.scrollWidth") <= width, f"{name} is too wide"
    assert page.evaluate(_UNLABELLED) == []
