"""Signing in, below the pages: whose sessions and attempts a change touches."""

import pytest

from language import BadInput, Forbidden, NotFound, TooMany
from secretariat import users

PASSWORD = "a long password"


@pytest.fixture
def user(api, store):
    def find(username):
        with store.read() as tx:
            return users.find_user_unchecked(tx, username)

    return find


def begin(store, user):
    with store.write(user) as tx:
        return users.begin_session(tx, "127.0.0.1")


def test_deactivation_ends_that_users_sessions_for_good_and_nobody_elses(api, store, user):
    theirs, another = begin(store, user("north-clerk")), begin(store, user("south-clerk"))
    for active in (False, True):
        api.call("admin", "PATCH", "/users/north-clerk", {"active": active}, expect=200)
    assert users.resume_session(store, theirs) is None
    assert users.resume_session(store, another)[0].username == "south-clerk"


def test_a_deactivated_user_cannot_sign_in_with_the_right_password(api, store):
    api.call("admin", "PATCH", "/users/north-clerk", {"password": PASSWORD}, expect=200)
    assert users.authenticate(store, "North-Clerk", PASSWORD).username == "north-clerk"
    api.call("admin", "PATCH", "/users/north-clerk", {"active": False}, expect=200)
    with pytest.raises(BadInput, match="username or password is wrong"):
        users.authenticate(store, "north-clerk", PASSWORD)


def test_a_user_sees_their_own_sessions_and_an_admin_those_of_their_scope(store, user):
    def count_as(username):
        with store.read(user(username)) as tx:
            return len(users.list_sessions(tx, "north-clerk"))

    begin(store, user("north-clerk"))
    assert (count_as("north-clerk"), count_as("water-admin")) == (1, 1)
    with pytest.raises(Forbidden):
        count_as("north-approver")
    with pytest.raises(NotFound):
        count_as("south-admin")


def test_a_new_password_must_be_typed_twice_alike(store, user):
    new = users.NewPassword(current="x", password=PASSWORD, again=PASSWORD + "!")
    with pytest.raises(BadInput, match="two passwords differ"):
        users.change_own_password(store, user("north-clerk"), new)


def fail(store, username, times):
    for _ in range(times):
        with pytest.raises(BadInput):
            users.authenticate(store, username, "wrong")


def test_a_new_password_lifts_that_users_bar_and_nobody_elses(api, store):
    fail(store, "north-clerk", 5)
    fail(store, "nobody", 5)
    api.call("admin", "PATCH", "/users/north-clerk", {"password": PASSWORD}, expect=200)
    assert users.authenticate(store, "north-clerk", PASSWORD).username == "north-clerk"
    with pytest.raises(TooMany):
        users.authenticate(store, "nobody", PASSWORD)


def test_a_new_user_signs_in_with_the_password_that_they_were_given(api, store):
    new = {"username": "fresh", "name": "x", "organisation": "north", "roles": ["viewer"]}
    api.post("admin", "/users", new | {"password": PASSWORD})
    assert users.authenticate(store, "fresh", PASSWORD).username == "fresh"
