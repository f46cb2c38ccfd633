import pytest

from tests.notifications.conftest import in_english, text_of
from tests.sector import PASSWORD


@pytest.mark.parametrize(
    ("method", "path", "body", "subject"),
    [
        ("POST", "/tokens", None, "A token was issued in your name"),
        ("POST", "/invitations", {"mail": False}, "A slip was made that can set your password"),
        ("PATCH", "", {"password": PASSWORD}, "Your password was changed"),
        ("PATCH", "", {"roles": ["clerk"]}, "Your roles were changed"),
        ("PATCH", "", {"email": "thief@example.org"}, "Your e-mail address was changed"),
    ],
)
def test_a_user_is_told_at_the_address_they_had(api, post, work, method, path, body, subject):
    in_english(api, "north-viewer")
    api.call("north-admin", method, f"/users/north-viewer{path}", body)
    work()
    [mail] = post.take()
    assert (mail["To"], mail["Subject"]) == ("north-viewer@example.org", subject)
    assert "(north-admin) did this on 1404/09/01" in text_of(mail)


def test_nobody_is_told_of_their_own_act_or_of_a_new_name(api, visit, post, work):
    visit("north-admin").open("/users/north-admin").submit("token")
    api.patch("north-admin", "/users/north-viewer", {"name": "نام تازه"})
    work()
    assert post.take() == []
