"""Users for tests. Their passwords are hashed as cheaply as Argon2 allows, and checked by the usual code."""

from unittest.mock import patch

from argon2 import PasswordHasher, profiles

from sootline.daemon.people import passwords
from sootline.daemon.people.accounts import Accounts
from sootline.daemon.people.log_pages import log_page
from sootline.daemon.people.roles import Role

PASSWORD = "correct horse"
NAMES = {"operator": "Ivan", "supervisor": "Олена Коваль", "auditor": "Ada", "admin": "Root"}


def cheap_hashes():
    return patch.object(passwords, "_hasher", lambda: PasswordHasher.from_parameters(profiles.CHEAPEST))


def add_users(archive, *roles):
    """One user of each of these roles, or of all four."""
    with cheap_hashes():
        for role in roles or NAMES:
            Accounts(archive).add_user(NAMES[role], Role(role), PASSWORD)


def sign_in(api, role):
    """Leave only this user's cookie in the client."""
    api.cookies.clear()
    response = api.post("/sign-in", data={"name": NAMES[role], "password": PASSWORD})
    assert response.status_code == 303, response.text


def logged(archive, event=None):
    """The entries of the sealed log, oldest first."""
    return log_page(archive, "en", 10_000, None, event, None)["entries"][::-1]


def with_expired_certificate(instruments):
    smoke = instruments["smoke"]
    return instruments | {"smoke": smoke | {"calibration": smoke["calibration"] | {"valid_until": "2020-01-01"}}}
