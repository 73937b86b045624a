"""`sootline users` and `sootline tokens`."""

import io
import json
import sys

import pytest

from sootline.daemon.people.accounts import Accounts
from sootline.daemon.people.passwords import is_right

from support.people import PASSWORD, add_users, cheap_hashes, logged


@pytest.fixture
def command(sootline, archive, monkeypatch):
    def run(*arguments, stdin=b"correct horse\n"):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        return sootline(*arguments, "--data", archive.folder)

    return run


def test_a_user_is_kept_with_an_argon2_hash_alone(command, archive):
    assert command("users", "add", "Ivan", "--role", "operator", "--password-stdin").status == 0
    file = archive.folder / "users.json"
    assert json.loads(file.read_text())["users"][0]["hash"].startswith("$argon2id$v=19$m=65536,t=3,")
    assert sys.platform == "win32" or file.stat().st_mode & 0o077 == 0
    assert not any(PASSWORD.encode() in each.read_bytes() for each in archive.folder.iterdir())
    assert [each.keys() for each in command("users", "list", "--json").json["users"]] == [{"name", "role", "added"}]
    assert command("verify").status == 0


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_new_password_as_powershell_pipes_it(command, archive, encoding):
    add_users(archive, "operator")
    with cheap_hashes():
        command("users", "password", "IVAN", "--password-stdin", stdin="мій новий пароль \r\n".encode(encoding))
    stored = Accounts(archive).roster().user("Ivan").hash
    tried = ("мій новий пароль ", "міи\u0306 новии\u0306 пароль ", "мій новий пароль", PASSWORD)
    assert [is_right(each, stored) for each in tried] == [True, True, False, False]


@pytest.mark.parametrize(
    ("arguments", "stdin", "words"),
    [
        (["users", "add", " ivan", "--role", "admin", "--password-stdin"], PASSWORD, "a user `Ivan` already"),
        (["users", "add", "Eve", "--role", "admin", "--password-stdin"], "short\n", "needs 8 to 1000"),
        (["users", "add", "Eve", "--role", "admin", "--password-stdin"], "two long\nlines\n", "one line"),
        (["users", "add", "Eve", "--role", "admin"], PASSWORD, "--password-stdin"),
        (["users", "add", "Eve", "--role", "boss", "--password-stdin"], PASSWORD, "supervisor"),
        (["users", "add", "E\x1b[2Jve", "--role", "admin", "--password-stdin"], PASSWORD, "cannot be a name"),
        (["users", "add", " ", "--role", "admin", "--password-stdin"], PASSWORD, "cannot be a name"),
        (["users", "remove", "Eve"], "", "no user `Eve`"),
        (["users", "password", "Eve", "--password-stdin"], PASSWORD, "no user `Eve`"),
        (["tokens", "add", "Ivan", "--role", "admin"], "", "a user `Ivan` already"),
        (["tokens", "revoke", "Ivan"], "", "no token `Ivan`"),
    ],
)
def test_a_mistake_changes_nothing(command, archive, arguments, stdin, words):
    add_users(archive, "operator")
    with cheap_hashes():
        ran = command(*arguments, stdin=stdin.encode())
    assert (ran.status, words in ran.err, len(logged(archive))) == (2, True, 1), ran.err


def test_every_change_is_logged_and_a_token_is_shown_once(command, archive):
    add_users(archive, "operator")
    token = command("tokens", "add", "line", "--role", "operator").out.strip()
    assert Accounts(archive).roster().token(token).name == "line"
    assert not any(token.encode() in each.read_bytes() for each in archive.folder.iterdir())
    assert "line  operator" in command("tokens", "list").out
    command("tokens", "revoke", "line")
    assert "still asks everyone to sign in" in command("users", "remove", "ivan").out
    entries = command("log", "--json").json["entries"]
    assert [(each["event"], each["name"]) for each in entries[::-1]] == [
        ("user_added", "Ivan"),
        ("token_added", "line"),
        ("token_revoked", "line"),
        ("user_removed", "Ivan"),
    ]
    assert "Токен (оператор) відкликано" in command("log", "--lang", "uk", "--name", "LINE").out
