"""Signing in, named tokens, and what each role may do on every route of the service."""

import re
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from fastapi import APIRouter
from fastapi.routing import iter_route_contexts

from sootline.daemon import api as python_api
from sootline.daemon.people.accounts import Accounts
from sootline.daemon.people.roles import Role
from sootline.daemon.service import api as application
from sootline.daemon.service.access import Access
from sootline.daemon.service.guesses import Guesses
from sootline.daemon.service.site import Site
from sootline.daemon.service.worker import Worker

from support.people import NAMES, PASSWORD, add_users, cheap_hashes, logged, sign_in
from support.service import TYPED, eventually, in_process, lane_of

TOKEN = "0123456789abcdef"
EVERYONE = set(NAMES)
# Who may use a route, from the manual's table of roles. The first pattern that fits counts, and one must.
ALLOWED = {
    r"(GET|HEAD) /healthz|(GET|POST) /sign-in": {*EVERYONE, "stranger"},
    r"GET /api/v1/log": {"auditor", "admin"},
    r"(GET|POST) /api/v1/(quality|export|verification)": {"supervisor", "auditor", "admin"},
    r"(GET|HEAD) .*|POST /api/v1/sign-out": EVERYONE,
    r"POST /api/v1/(lanes/\S+/(tests|checks|preview)|tests/\S+/(confirm|abort|amend))": {
        "operator",
        "supervisor",
        "admin",
    },
    r"POST /api/v1/tests/\S+/(annul|approve)": {"supervisor", "admin"},
}


@pytest.fixture
def api(archive):
    add_users(archive)
    with cheap_hashes(), in_process(archive, [lane_of(archive)], Access(token=TOKEN)) as api:
        yield api


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


def test_each_role_is_refused_what_it_may_not_do_on_every_route(api, archive):
    app = application.build_api(Site(archive, []), Access(), Worker())._app
    routes = {(method, each.path_format) for each in iter_route_contexts(app.routes) for method in each.methods}
    assert len(routes) > 30
    tokens = {role: Accounts(archive).add_token(f"{role}'s program", Role(role)) for role in NAMES}
    wrong = []
    for method, path in sorted(routes - {("GET", "/sign-in"), ("POST", "/sign-in")}):
        allowed = next((roles for key, roles in ALLOWED.items() if re.fullmatch(key, f"{method} {path}")), None)
        assert allowed, f"Say in ALLOWED who may use {method} {path}."
        # Nothing has these names, and there is no such language, so a request that is let in costs nothing.
        address = re.sub(r"\{.*?\}", "none", path) + "?lang=none"
        for who in ("stranger", *NAMES):
            api.cookies.clear()
            statuses = [api.request(method, address, headers=bearer(tokens[who]) if who in tokens else {}).status_code]
            if who in NAMES:
                sign_in(api, who)
                statuses.append(api.request(method, address).status_code)
            expected = None if who in allowed else 401 if who == "stranger" else 403
            wrong += [(who, method, path) for each in statuses if (each if each in (401, 403) else None) != expected]
    assert wrong == []
    assert {"Ivan", "operator's program"} < {each["name"] for each in logged(archive, "refused")}


def test_a_route_that_names_no_roles_stops_the_service(archive, monkeypatch):
    router = APIRouter()
    router.get("/forgotten")(lambda: None)
    monkeypatch.setattr(application, "_ROUTERS", [("/api/v1", router)])
    with pytest.raises(TypeError, match="/api/v1/forgotten must say which roles"):
        application.build_api(Site(archive, []), Access(), Worker())


def test_the_first_user_closes_a_running_service_and_nothing_opens_it_again(archive):
    with in_process(archive, [lane_of(archive)]) as api:
        assert api.get("me").json() == {
            "name": None,
            "role": "admin",
            "proof": "none",
            "sign_in": False,
            "has_log": False,
        }
        add_users(archive, "operator")
        assert (api.get("lanes").status_code, 'name="password"' in api.get("/").text) == (401, True)
        Accounts(archive).remove_user("Ivan")
        assert api.get("lanes").status_code == 401
        (archive.folder / "users.json").write_text("{")
        assert (api.get("lanes").json()["code"], api.get("/healthz").status_code) == ("users_unreadable", 200)
        (archive.folder / "users.json").unlink()
        assert api.get("lanes").status_code == api.post("/sign-in", data={"token": ""}).status_code == 401
        eventually(lambda: logged(archive, "users_edited"))


def test_users_let_a_service_listen_beyond_loopback():
    assert Access("0.0.0.0", has_users=True).token is None


def test_the_signed_in_name_is_the_operator_and_is_sealed(api, archive):
    sign_in(api, "operator")
    result = api.result(api.start(**TYPED, operator="Somebody else"))
    assert result["options"]["operator"] == "Ivan"
    assert result["signed_in"] == {"name": "Ivan", "role": "operator", "proof": "password"}
    assert python_api.verify(data=archive.folder).intact
    report = python_api.report(result["recording"], archive.folder / "report.html").path
    assert "Ivan (operator), who signed in with a password" in report.read_text(encoding="utf-8")


def test_a_program_may_name_the_operator_until_its_token_is_revoked(api, archive):
    api.headers.update(bearer(Accounts(archive).add_token("line", Role.OPERATOR)))
    results = [api.result(api.start(**TYPED, operator=name)) for name in (None, "Petro")]
    assert [(each["options"]["operator"], each["signed_in"]["name"]) for each in results] == [
        ("line", "line"),
        ("Petro", "line"),
    ]
    Accounts(archive).revoke_token("line")
    assert (api.get("lanes").status_code, logged(archive)[-1]["event"]) == (401, "sign_in_refused")


def test_the_services_token_goes_on_working_but_not_its_old_cookie(api):
    assert api.get("lanes", headers={"Cookie": f"sootline={Access(token=TOKEN).cookie}"}).status_code == 401
    assert api.post("lanes/lane-1/tests", json=TYPED, headers=bearer(TOKEN)).status_code == 201
    api.post("/sign-in", data={"token": TOKEN})
    assert api.get("me").json()["proof"] == "service_token"


@pytest.mark.parametrize("end", ["sign_out", "remove", "remove_and_add", "password"])
def test_a_sign_in_and_its_stream_end(api, archive, end):
    sign_in(api, "operator")
    cookie = {"Cookie": "; ".join(map("=".join, api.cookies.items()))}
    with api.stream("GET", "lanes/lane-1/events") as stream:
        if end == "sign_out":
            api.post("sign-out")
        elif end == "password":
            Accounts(archive).set_password("Ivan", PASSWORD)
        else:
            Accounts(archive).remove_user("Ivan")
        if end == "remove_and_add":
            add_users(archive, "operator")
        if end == "remove":
            stream.read()
    assert api.get("lanes", headers=cookie).status_code == 401
    assert "Your sign-in has ended" in api.get("/", headers=cookie).text


def test_a_sign_in_expires(archive, monkeypatch):
    add_users(archive, "operator")
    with in_process(archive, []) as api:
        sign_in(api, "operator")
        now = time.time()
        for hours, status in ((11.9, 200), (12.1, 401)):
            monkeypatch.setattr(time, "time", lambda later=now + hours * 3600: later)
            assert api.get("me").status_code == status


@pytest.mark.parametrize("name", ["ivan", "<b>nobody</b>"])
def test_guesses_are_slowed_even_if_they_come_at_once(api, archive, name):
    def guess(password):
        return api.post("/sign-in", data={"name": name, "password": password})

    with ThreadPoolExecutor(8) as pool:
        assert sorted(each.status_code for each in pool.map(guess, "abcdefgh")) == [401] * 5 + [429] * 3
    right = guess(PASSWORD)
    assert (right.status_code, right.headers["Retry-After"] in "12", "<b>" in right.text) == (429, True, False)
    assert {each["name"] for each in logged(archive, "sign_in_refused")} == {"Ivan" if name == "ivan" else None}
    sign_in(api, "auditor")


def test_the_wait_doubles_up_to_five_minutes_and_spares_another_address():
    now_s = 0.0
    guesses = Guesses(lambda: now_s)
    waits_s = []
    for _ in range(14):
        guesses.count("ivan", "a")
        waits_s.append(guesses.wait_s("ivan", "a"))
        now_s += waits_s[-1]
    assert waits_s == [0, 0, 0, 0, 2, 4, 8, 16, 32, 64, 128, 256, 300, 300]
    assert guesses.wait_s("ivan", "b") == 0
    for number in range(25):
        guesses.count(f"name {number}", "c")
        guesses.count("ada", f"address {number}")
    guesses.count("root", "c")
    guesses.forgive("root", "c")
    assert (guesses.wait_s("another", "c"), guesses.wait_s("ada", "d")) == (2, 2)


def test_an_auditor_reads_the_log_in_pages(api):
    sign_in(api, "operator")
    api.get("log")
    sign_in(api, "auditor")
    first = api.get("log?limit=2&lang=uk").json()
    assert (first["intact"], first["total"], first["older"]) == (True, 7, 6)
    assert first["entries"][1]["message"] == "Відмовлено: GET /api/v1/log, від 127.0.0.1. Оператор не має на це права."
    rest = api.get("log?before=6&name=iva").json()
    assert ([each["event"] for each in rest["entries"]], rest["older"]) == (["signed_in", "user_added"], None)


def test_a_correction_seals_the_token_that_made_it(api, archive):
    token = bearer(Accounts(archive).add_token("line", Role.SUPERVISOR))
    test = api.post("lanes/lane-1/tests", json=TYPED, headers=token).json()["id"]
    assert api.post(f"tests/{test}/approve", json={"by": NAMES["auditor"]}, headers=token).status_code == 403
    for slip in ({"stage": "a"}, {"limit": "4,000"}):
        detail = api.post(f"tests/{test}/amend", json=slip | {"reason": "Late"}, headers=token).json()["detail"]
        assert (f"`{next(iter(slip))}`" in detail, "--" in detail, "4000" in detail) == (True, False, False), detail
    api.post(f"tests/{test}/amend", json={"vin": "W1", "reason": "Late", "by": "Ivan"}, headers=bearer(TOKEN))
    result = api.post(f"tests/{test}/approve", json={"by": NAMES["supervisor"]}, headers=token).json()["result"]
    assert [(each["by"], each["signed_in"]["name"], each["signed_in"]["proof"]) for each in result["corrections"]] == [
        ("Ivan", None, "service_token"),
        (NAMES["supervisor"], "line", "token"),
    ]
    assert "with the token line" in api.get(f"tests/{test}/report?format=html", headers=token).text
