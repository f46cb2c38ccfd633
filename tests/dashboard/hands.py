"""Work a page with the mouse or with the keyboard alone, and count what would be clicks."""

from playwright.sync_api import expect


class Mouse:
    """Each link, button, box and field that is used takes one click."""

    def __init__(self, page):
        self.page, self.clicks = page, 0

    def press(self, target):
        self.clicks += 1
        self._press(target)

    def go(self, target):
        with self.page.expect_navigation():
            self.press(target)

    def type(self, field, text):
        self.clicks += 1
        self._reach(field)
        self.page.keyboard.press("Control+A")
        self.page.keyboard.insert_text(text)

    def choose_file(self, field, name, content):
        with self.page.expect_file_chooser() as chooser:
            self.press(field)
        chooser.value.set_files({"name": name, "mimeType": "application/pdf", "buffer": content})

    def download(self, link):
        with self.page.expect_download() as download:
            self.press(link)
        return download.value.path().read_bytes()

    def link(self, name):
        self.go(self.page.get_by_role("link", name=name, exact=True).first)

    def save(self, name):
        self.go(self.page.get_by_role("button", name=name, exact=True).first)
        expect(self.page.get_by_role("status")).to_be_visible()

    def _press(self, target):
        target.click()

    def _reach(self, field):
        field.click()


class Keyboard(Mouse):
    def _press(self, target):
        self._reach(target)
        self.page.keyboard.press("Space" if target.evaluate("e => e.matches('input')") else "Enter")

    def _reach(self, field):
        """Press Tab, or Shift and Tab if the focus is past the field."""
        element = field.element_handle()
        key = """e => e === document.activeElement ? null
            : e.compareDocumentPosition(document.activeElement) & 4 ? "Shift+Tab" : "Tab" """
        for _ in range(150):
            if not (next_key := element.evaluate(key)):
                return
            self.page.keyboard.press(next_key)
        raise AssertionError(f"The Tab key does not reach {field}")
