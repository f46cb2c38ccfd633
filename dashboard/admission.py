"""Hand a browser its new session, and take its user on to where they were going."""

from fastapi import Response

from dashboard.request_context import BROWSER, LANGUAGE, SESSION, Guest, csrf_of, local
from dashboard.unsent_forms import UnsentForm
from secretariat import User, users

A_YEAR = 365 * 24 * 60 * 60


def admit(visit: Guest, user: User, secret: str, next: str, unsent: str = "") -> Response:
    """A form that was sent while they were signed out is offered again, after any code."""
    csrf = csrf_of(visit.store, secret)
    resumed = users.resume_session(visit.store, secret)
    with visit.store.read(user) as tx:
        needs_a_code = resumed is not None and users.step_due(tx, resumed[1]) == "code"
    if needs_a_code and unsent:
        visit.csrf = csrf
        response = visit.page("code.html", next=local(next), unsent=unsent)
    elif form := UnsentForm.unpacked(unsent):
        response = visit.page("unsent_form.html", unsent=form, csrf=csrf)
    else:
        response = visit.redirect(local(next))
    visit.set_cookie(response, SESSION, secret)
    visit.delete_cookie(response, LANGUAGE)  # from here on, the choice is the user's
    if not needs_a_code:
        browser_pass = users.new_browser_pass(visit.store, user.username)
        visit.set_cookie(response, BROWSER, browser_pass, max_age=A_YEAR)
    return response
