"""A link, a download or a print gives just what the page has promised."""

import pytest

from secretariat import users


@pytest.fixture
def signed_in(page, store, address):
    with store.write(user_of(store, "ministry-clerk")) as tx:
        secret = users.begin_session(tx, "127.0.0.1")
    page.context.add_cookies([{"name": "mohlat_session", "value": secret, "url": address}])
    return page


def user_of(store, username):
    with store.read() as tx:
        return users.find_user_unchecked(tx, username)


def test_the_desk_shows_the_less_urgent_files_of_the_same_tray(api, visit):
    ids = {api.draft(title=f"سیل {number}") for number in range(17)}
    clerk = visit("north-clerk").open("/")
    assert "9 less urgent files" in clerk.text("#prepare footer")
    clerk.open(clerk.page.select_one("#prepare footer a")["href"])
    shown = {link["href"].split("#")[0] for link in clerk.page.select("#prepare td:first-child a")}
    assert (shown, clerk.texts("#prepare footer")) == ({f"/exercises/{id}" for id in ids}, [])


@pytest.mark.parametrize(
    ("path", "name", "value"), [("/reports", "year", "1402"), ("/exercises", "type", "tabletop")]
)
def test_an_export_takes_what_is_chosen_though_it_is_not_yet_shown(signed_in, path, name, value):
    signed_in.goto(path)
    signed_in.locator(f"#choices [name={name}]").select_option(value)
    with signed_in.expect_download() as download:
        signed_in.locator("a[href$=xlsx]").click()
    assert f"{name}={value}" in download.value.url


def test_the_printed_report_has_every_column_and_no_button(api, signed_in, pdf_text):
    api.patch("admin", "/users/ministry-clerk", {"language": "en"})
    signed_in.goto("/reports")
    printed = pdf_text(signed_in.pdf(prefer_css_page_size=True))
    last_headings = signed_in.locator(".figures thead tr:first-child th:last-child")
    for heading in last_headings.all_inner_texts():
        assert heading.split()[-1].lower() in printed.lower()
    assert "Excel" not in printed


def test_a_calendar_entry_names_its_company_to_the_offices_above(api, visit):
    api.draft()
    name = api.get("admin", "/organisations/north")["name"]
    assert name in visit("water-clerk").open("/calendar").text(".month a")
    assert name not in visit("north-clerk").open("/calendar").text(".month a")
