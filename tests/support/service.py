"""The service for tests: in this process, or as the real program. It listens on loopback only."""

import asyncio
import datetime
import ipaddress
import json
import socket
import ssl
import subprocess
import threading
import time
from contextlib import ExitStack, contextmanager

import httpx
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from sootline.config.documents import Document
from sootline.daemon.service.access import Access
from sootline.daemon.service.lanes import ServedLane
from sootline.daemon.service.server import Listening, running
from sootline.daemon.service.site import Site
from sootline.daemon.station.config import build_station
from sootline.drivers.clock import ScaledClock
from sootline.simulators.ports import serve
from sootline.simulators.scene import Casting, build_scene

from .system import SOOTLINE

PATIENCE_S = 120  # only a test that fails waits this long
TYPED = {"procedure": "smoke", "limit": 2.5, "values": ["0.5", "0.45", "0.41", "0.43", "0.40", "0.42"]}
_NO_AUTHORITIES = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)  # loading the system's costs more than most tests


def eventually(look, every_s=0.03):
    """The first true thing that `look` returns."""
    deadline = time.monotonic() + PATIENCE_S
    while not (found := look()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(every_s)
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Api(httpx.Client):
    """A path with no slash in front is under /api/v1."""

    def __init__(self, url, verify=_NO_AUTHORITIES):
        super().__init__(timeout=PATIENCE_S, trust_env=False, verify=verify)
        self.url = url.rstrip("/")

    def build_request(self, method, url, **options):
        return super().build_request(method, self.url + (url if url[0] == "/" else f"/api/v1/{url}"), **options)

    def start(self, lane="lane-1", **order):
        response = self.post(f"lanes/{lane}/tests", json={"procedure": "smoke"} | order)
        assert response.status_code == 201, response.text
        return response.json()["id"]

    def result(self, test_id):
        return eventually(lambda: self.get(f"tests/{test_id}").json()["result"], 0.1)

    def view(self, test_id, state):
        """Once the test has reached `state`."""
        return eventually(lambda: (view := self.get(f"tests/{test_id}").json()["view"])["state"] == state and view)

    def lane(self, name="lane-1"):
        return self.get(f"lanes/{name}").json()


def events(response):
    """The names and contents of a stream's events."""
    name = None
    for line in response.iter_lines():
        if line.startswith("event: "):
            name = line.removeprefix("event: ")
        elif line.startswith("data: "):
            yield name, json.loads(line.removeprefix("data: "))


def lane_of(archive, clock=None, **station):
    return ServedLane(build_station(Document({"name": "lane-1"} | station)), archive, clock)


@contextmanager
def simulators(speed=1.0, scenario=None, procedure="smoke"):
    """A lane's `instruments`, with an operator who keeps its own time, and their clock."""
    scene, clock = build_scene(procedure, Casting(scenario)), ScaledClock(speed)
    with serve(scene, clock) as ports:
        yield scene.station(ports)["instruments"], clock


@contextmanager
def in_process(archive, lanes, access=None, verify=_NO_AUTHORITIES, port=0, **listening):
    """Yields an `Api`."""
    site, loop, stack = Site(archive, lanes), asyncio.new_event_loop(), ExitStack()
    thread = threading.Thread(target=loop.run_forever)
    service = running(site, Listening(access or Access(), port, **listening))

    def wait_for(coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, loop).result()

    with stack:
        stack.callback(site.close)
        stack.callback(loop.close)
        thread.start()
        stack.callback(thread.join)
        stack.callback(loop.call_soon_threadsafe, loop.stop)
        url = wait_for(service.__aenter__())
        stack.callback(lambda: wait_for(service.__aexit__(None, None, None)))
        yield stack.enter_context(Api(url, verify))


class Daemon:
    """`sootline serve`, as a process of its own."""

    def __init__(self, folder, *arguments, **popen):
        self._log = folder / f"log-{time.monotonic_ns()}.jsonl"
        command = [SOOTLINE, "serve", *map(str, arguments), "--port", "0", "--data", str(folder / "data")]
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(command, stderr=log, **popen)

    def __enter__(self):
        try:
            self.api = Api(eventually(self._url))
        except BaseException:
            self.kill()
            raise
        return self

    def __exit__(self, *_):
        self.api.close()
        self.kill()

    def kill(self):
        self.process.kill()
        self.process.wait()

    @property
    def log(self):
        lines = self._log.read_text(encoding="utf-8").splitlines(keepends=True)
        return [json.loads(line) for line in lines if line.endswith("\n")]

    def _url(self):
        assert self.process.poll() is None, self._log.read_text(encoding="utf-8")
        return next((line["url"] for line in self.log if line["event"] == "listening"), None)


def self_signed(folder):
    """The paths of a certificate for 127.0.0.1, and of its key."""
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=test")
    now, day = datetime.datetime.now(datetime.UTC), datetime.timedelta(days=1)
    names = x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))])
    builder = x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number(), now - day, now + day)
    pem, paths = serialization.Encoding.PEM, (folder / "certificate.pem", folder / "key.pem")
    paths[0].write_bytes(builder.add_extension(names, critical=False).sign(key, hashes.SHA256()).public_bytes(pem))
    paths[1].write_bytes(key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()))
    return paths
