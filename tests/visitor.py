"""The pages as a browser with no script would use them: only forms that are on the page."""

import re

from bs4 import BeautifulSoup


class Visitor:
    def __init__(self, http):
        self.http = http

    def open(self, address, expect=200):
        return self.show(self.http.get(address), expect)

    def follow(self, selector):
        return self.open(self.page.select_one(selector)["href"])

    def submit(self, form_id, values=None, expect=200, file=None, action=None):
        form = self.page.select_one(f"form[id='{form_id}']")
        assert form, self.text()
        known = {field["name"] for field in form.select("[name]")}
        assert set(values or ()) <= known
        data = self.values(form_id) | (values or {})
        files = {"file": file} if file else None
        return self.show(self.http.post(action or form["action"], data=data, files=files), expect)

    def values(self, form_id):
        found = {}
        for field in self.page.select(f"form[id='{form_id}'] [name]:not(button, [type=file])"):
            if field.name == "select":
                field["value"] = (field.select_one("[selected]") or field.option)["value"]
            if field.get("type") not in ("checkbox", "radio") or field.has_attr("checked"):
                value = field.text if field.name == "textarea" else field.get("value", "")
                found.setdefault(field["name"], []).append(value)
        return {name: all if name.endswith("[]") else all[-1] for name, all in found.items()}

    def texts(self, selector):
        plain = (re.sub("[\u2066-\u2069]", "", part.text) for part in self.page.select(selector))
        return [" ".join(text.split()) for text in plain]

    def text(self, selector="main"):
        return " ".join(self.texts(selector))

    def show(self, response, expect=200):
        self.response, self.page = response, BeautifulSoup(response.text, "html.parser")
        assert response.status_code == expect, self.text()
        return self
