import shutil
from collections import defaultdict
from contextlib import closing

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.sector import PASSWORD, give_password


@pytest.fixture
def addresses(app):
    """Every address of the dashboard for a method, so that a new page cannot escape a test."""

    def of(method, **values):
        filled = defaultdict(lambda: 1, values)
        paths = app.dashboard.openapi()["paths"]
        found = [path.format_map(filled) for path, methods in paths.items() if method in methods]
        assert len(found) > 25
        return found

    return of


@pytest.fixture
def page(lacking, address):
    chromium = shutil.which("chromium") or lacking("Chromium is not on PATH")
    with sync_playwright() as playwright:
        options = {"executable_path": chromium, "args": ["--disable-background-networking"]}
        with closing(playwright.chromium.launch(**options)) as browser:
            page, faults = browser.new_page(base_url=address), []
            page.on("pageerror", lambda error: faults.append(error))
            page.on("console", lambda line: "Policy" in line.text and faults.append(line.text))
            ours = (address, "chrome://", "chrome-extension://")  # the last is its viewer of PDFs
            page.on("request", lambda asked: asked.url.startswith(ours) or faults.append(asked))
            yield page
    assert faults == []


@pytest.fixture
def sign_in(page, api, store):
    known = set()

    def as_user(username):
        if username not in known:
            known.add(username)
            give_password(store, username)
        page.context.clear_cookies()
        page.goto("/")
        page.get_by_label("نام کاربری").fill(username)
        page.get_by_label("گذرواژه").fill(PASSWORD)
        page.keyboard.press("Enter")
        expect(page.get_by_role("heading", level=1)).to_have_text("میز کار")

    return as_user
