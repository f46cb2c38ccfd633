"""Take the manual's pictures from the demo, in Chromium: `make pictures`."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

DOCS = Path(__file__).parents[1] / "docs"
PICTURES = {
    "desk": ("parent-clerk", "/", None),
    "pictures/post": ("parent-clerk", "/post", None),
    "pictures/chase": ("parent-clerk", "/chase", None),
    "pictures/order": ("parent-clerk", "/orders", "#orders a"),
    "pictures/decide": ("parent-approver", "/", "#decide .button"),
    "pictures/prepare": ("company-clerk", "/exercises?state=draft&level=1", ".files a"),
    "pictures/duties": ("company-clerk", "/exercises?state=held", ".files a"),
    "pictures/evaluation": ("company-clerk", "/exercises?state=held", "main td a"),
    "pictures/report": ("ministry-clerk", "/reports?sort=share_on_time#lines", None),
}
"""Each has its user, the address to open, and a link to follow from there."""


def take(page: Page, password: str) -> None:
    for name, (username, address, link) in PICTURES.items():
        page.context.clear_cookies()
        page.goto("/sign-in")
        page.fill("[name=username]", username)
        page.fill("[name=password]", password)
        with page.expect_navigation():
            page.keyboard.press("Enter")
        page.goto(address)
        if link:
            page.locator(link).first.click()
        if name.endswith(("prepare", "evaluation")):
            page.goto(f"{page.url}/{name.removeprefix('pictures/')}")
        if name.endswith("duties"):
            page.locator("#duties").scroll_into_view_if_needed()
        page.wait_for_timeout(2000)  # for the viewer of PDFs, which gives no sign
        page.screenshot(path=DOCS / f"{name}.png")


def main() -> None:
    command = [str(Path(sys.executable).with_name("mohlat")), "demo", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as demo:
        try:
            said = ""
            for line in demo.stdout or ():
                said += line
                if line.startswith("Mohlat is at"):
                    break
            [(password, address)] = re.findall(r"each is\s+(\S+)\s+Mohlat is at (\S+)", said)
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                page = browser.new_page(base_url=address, viewport={"width": 1366, "height": 768})
                take(page, password)
        finally:
            demo.terminate()


if __name__ == "__main__":
    main()
