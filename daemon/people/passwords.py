"""Passwords are kept as Argon2id hashes, with the parameters that argon2-cffi takes from RFC 9106."""

import unicodedata
from functools import cache
from typing import TYPE_CHECKING

from ...config.notices import InputError

if TYPE_CHECKING:
    from argon2 import PasswordHasher

SHORTEST = 8
LONGEST = 1000


@cache
def _hasher() -> "PasswordHasher":
    from argon2 import PasswordHasher

    return PasswordHasher()


def hash_password(password: str) -> str:
    if not SHORTEST <= len(password) <= LONGEST:
        raise InputError(f"a password needs {SHORTEST} to {LONGEST} characters. Several words make a good one.")
    if any(unicodedata.category(each) in ("Cc", "Cs") for each in password):
        raise InputError("the password holds a character that cannot be typed at a sign-in. Give one line of text.")
    return _hasher().hash(_as_bytes(password))


def is_right(password: str, stored: str | None) -> bool:
    """Check a password against its hash. With none it takes as long, so the time does not tell who is a user."""
    from argon2.exceptions import InvalidHashError, VerificationError

    if stored is None:
        _hasher().hash(_as_bytes(password))
        return False
    try:
        return _hasher().verify(stored, _as_bytes(password))
    except (VerificationError, InvalidHashError, UnicodeError):
        return False


def _as_bytes(password: str) -> bytes:
    """A phone and a terminal may compose a letter such as й in different ways."""
    return unicodedata.normalize("NFKC", password).encode(errors="replace")
