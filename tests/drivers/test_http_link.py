"""The B&K 2245's driver against the standard library's HTTP server, on a real socket."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from sootline.config.documents import Document
from sootline.daemon.station.config import build_station
from sootline.drivers.http_link import HttpLink, address
from sootline.drivers.links import LinkError
from sootline.drivers.protocol import Job


@pytest.fixture
def server():
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.protocol_version = self.server.version
            self.send_response(200)
            if self.server.says_length:
                self.send_header("Content-Length", "4")
            self.end_headers()
            self.wfile.write(b"8412")

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as served:
        thread = threading.Thread(target=served.serve_forever, args=(0.01,))
        thread.start()
        yield served
        served.shutdown()
        thread.join()


def meter_at(port):
    station = build_station(Document({"instruments": {"sound": {"driver": "bk-2245", "port": port}}}))
    protocol = station.instruments["sound"].protocol()
    return protocol, HttpLink(protocol.settings)


@pytest.mark.parametrize(("version", "says_length"), [("HTTP/1.1", True), ("HTTP/1.0", True), ("HTTP/1.0", False)])
def test_a_server_that_closes_after_each_reply_has_not_lost_the_link(server, version, says_length):
    server.version, server.says_length = version, says_length
    protocol, link = meter_at(f"http://127.0.0.1:{server.server_port}")
    link.open()
    levels = []
    for _ in range(3):
        (request,) = protocol.job(Job.POLL)
        protocol.sent(request.data)
        link.write(request.data)
        while protocol.waiting:
            data = link.read(1, 30)
            assert data
            levels += [reading.value for reading in protocol.received(data, 0.0)]
    link.close()
    assert (levels, protocol.errors) == ([84.12] * 3, {})


def test_a_server_that_has_gone_is_a_lost_link(server):
    _, link = meter_at(f"127.0.0.1:{server.server_port}")
    link.open()
    server.shutdown()
    server.server_close()
    for attempt, cause in ((lambda: link.write(b"GET"), "lost"), (link.open, "unreachable")):
        with pytest.raises(LinkError) as raised:
            attempt()
        assert raised.value.cause == cause


@pytest.mark.parametrize(
    ("port", "expected"),
    [("http://meter/", ("meter", 80)), ("meter:8080", ("meter", 8080)), ("http://[::1]", ("::1", 80))],
)
def test_addresses(port, expected):
    assert address(port) == expected


@pytest.mark.parametrize("port", ["/dev/ttyACM0", "https://meter", "http://", "http://meter:port"])
def test_what_is_no_address(port):
    with pytest.raises(ValueError, match=r"(?i)http://|port"):
        address(port)
