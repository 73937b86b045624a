"""The gate. Every server here is on loopback; one that would be elsewhere is refused before it listens."""

import ssl

import httpx
import pytest
from structlog.testing import capture_logs

from sootline.config.notices import InputError
from sootline.daemon.records.archive import Archive
from sootline.daemon.service.access import BODY_BYTES, Access, Gate, read_secret

from support.service import TYPED, in_process, lane_of, self_signed

TOKEN = "s3cret-t0ken"
BEARER = {"Authorization": f"Bearer {TOKEN}"}


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    archive = Archive(tmp_path_factory.mktemp("data"))
    with in_process(archive, [lane_of(archive)], Access(token=TOKEN, other_hosts=["Lane.example"])) as api:
        yield api


@pytest.fixture
def api(guarded):
    guarded.cookies.clear()
    return guarded


@pytest.mark.parametrize("host", ["0.0.0.0", "", "::", "192.0.2.1", "localhost.example"])
def test_any_other_address_needs_a_token(host):
    with pytest.raises(InputError, match="needs a token"):
        Access(host, token="")
    assert TOKEN not in repr(Access(host, TOKEN))


@pytest.mark.parametrize(("token", "warnings"), [(None, 0), ("1234", 1), ("0123456789abcdef", 0)])
def test_a_short_token_earns_a_warning(token, warnings):
    with capture_logs() as logged:
        Gate(None, Access(token=token))
    assert [line["log_level"] for line in logged] == ["warning"] * warnings


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_token_file_may_be_saved_by_notepad_or_powershell(tmp_path, encoding):
    (tmp_path / "token").write_bytes(f"{TOKEN}\r\n".encode(encoding))
    assert read_secret(tmp_path / "token") == TOKEN


def test_every_route_but_healthz_asks_for_the_token(api):
    document = api.get("/openapi.json", headers=BEARER).json()
    routes = [(method, path) for path, methods in document["paths"].items() for method in methods]
    routes += [
        ("get", path) for path in ("/", "/console/index.html", "/openapi.json", "/sign-in", "/healthz/", "/none")
    ]
    assert len(routes) > 20
    assert [path for method, path in routes if api.request(method, path).status_code != 401] == ["/healthz"]


@pytest.mark.parametrize(
    "headers",
    [
        {"Authorization": f"Bearer {TOKEN[:-1]}"},
        {"Authorization": "Bearer"},
        {"Authorization": f"Basic {TOKEN}"},
        {"Authorization": b"Bearer \xff"},
        {"Cookie": "sootline="},
        {"Cookie": f"sootline={Access().cookie}"},
    ],
)
def test_a_wrong_token(api, headers):
    response = api.get(f"lanes?token={TOKEN}", headers=headers)
    assert (response.status_code, response.headers["WWW-Authenticate"]) == (401, "Bearer")


def test_signing_in(api):
    assert 'name="token"' in api.get("/").text
    assert (api.post("/sign-in", data={"token": "guess"}).status_code, len(api.cookies)) == (401, 0)
    cookie = api.post("/sign-in", data={"token": TOKEN}).headers["Set-Cookie"]
    assert ("HttpOnly" in cookie, "SameSite=strict" in cookie, TOKEN in cookie) == (True, True, False)
    page = api.get("/")
    assert (page.status_code, api.get("lanes").status_code) == (200, 200)
    assert "unsafe" not in page.headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    ("host", "status"),
    [
        *[(host, 200) for host in ("localhost", "LOCALHOST:1", "127.0.0.1:80", "[::1]:80", "lane.example.:443")],
        *[(host, 400) for host in ("other.example", "localhost.other.example", "localhost:1@x", "192.0.2.1", "")],
    ],
)
def test_the_host(api, host, status):
    assert [api.get(path, headers=BEARER | {"Host": host}).status_code for path in ("/healthz", "lanes")] == [
        status
    ] * 2


def test_only_the_own_origin_may_write(api):
    def post(origin):
        return api.post("lanes/lane-1/tests", json=TYPED, headers=BEARER | {"Origin": origin}).status_code

    foreign = ["http://other.example", "null", "http://127.0.0.1:1", f"{api.url}.other.example", ""]
    assert [post(origin) for origin in foreign] == [403] * 5
    listed = api.get("tests", headers=BEARER | {"Origin": foreign[0]})
    assert (listed.json()["total"], "Access-Control-Allow-Origin" in listed.headers) == (0, False)
    assert post(api.url) == 201


def test_a_body_is_limited_however_it_is_sent(api):
    def post(content):
        return api.post("lanes/lane-1/tests", content=content, headers=BEARER).status_code

    assert post(b" " * BODY_BYTES) == 422
    assert post(b" " * (BODY_BYTES + 1)) == post(b" " * 5_000_000) == 413
    assert post(b" " * 1000 for _ in range(200)) == 413


def test_tls(archive, tmp_path):
    certificate, key = self_signed(tmp_path)
    trusting = ssl.create_default_context(cafile=certificate)
    with in_process(archive, [], Access(token=TOKEN), trusting, certificate=certificate, key=key) as api:
        assert "Secure" in api.post("/sign-in", data={"token": TOKEN}).headers["Set-Cookie"]
        api.url = api.url.replace("https:", "http:")
        with pytest.raises(httpx.TransportError):
            api.get("/healthz")
    with pytest.raises(InputError, match="cannot be used for TLS"), in_process(archive, [], certificate=key):
        pass
