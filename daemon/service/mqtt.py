"""Carries each lane's outbox to its broker, one result at a time and oldest first.

MQTT 5 is tried first: only there does a broker say that it refused a message. Each connection gets a new client, so
that the outbox is the only queue.
"""

import hashlib
import selectors
import socket
import ssl
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import quote

from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion, MQTTProtocolVersion
from paho.mqtt.reasoncodes import ReasonCode

from ...config.notices import InputError
from ..documents import ResultJson
from ..station.outlets import Mqtt
from .access import read_secret
from .lanes import ServedLane
from .responses import encode
from .site import Site

_KEEP_ALIVE_S = 20
_ANSWER_WITHIN_S = 30.0
_RETRY_S = (0.25, 5.0)  # the first wait, and the longest
_TRIES_IN_A_ROW = 3  # then a result lets the others by: a broker may refuse just this one, for its size
_DRAIN_S = 3.0
_UNSUPPORTED_VERSION = 0x84


class _Failed(Exception):
    pass


@contextmanager
def publishers(site: Site) -> Iterator[None]:
    """On leaving, they get a moment to send the last results."""
    threads = [Publisher(site, lane) for lane in site.lanes.values() if lane.outbox]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        for thread in threads:
            thread.stopping.set()
        deadline = time.monotonic() + _DRAIN_S
        for thread in threads:
            thread.join(max(0.0, deadline - time.monotonic()))


class Publisher(threading.Thread):
    def __init__(self, site: Site, lane: ServedLane) -> None:
        super().__init__(name="mqtt", daemon=True)
        assert lane.station.mqtt and lane.outbox
        self.stopping = threading.Event()
        self._site, self._log, self._outbox = site, lane.log, lane.outbox
        self._broker = broker = lane.station.mqtt
        self._password = read_secret(broker.password_file) if broker.password_file else broker.password
        self._tls = _tls_context(broker, lane.name) if broker.tls else None
        level = "".join(quote(each, safe="") if each in "/+#%" or each < " " else each for each in lane.name)
        self._topic = f"{broker.topic}/{level}"
        owner = encode([socket.gethostname(), site.archive.folder, self._topic])
        self._client_id = f"sootline{hashlib.sha256(owner).hexdigest()[:15]}"  # 23 characters suit any broker
        self._version = MQTTProtocolVersion.MQTTv5
        self._answers: dict[int, ReasonCode] = {}  # by the message's number; 0 is the connection's
        self._tries: Counter[str] = Counter()
        self._wait_s, self._trouble = _RETRY_S[0], ""

    def run(self) -> None:
        while not self.stopping.is_set():
            try:
                self._converse()
            except Exception as error:  # whatever it is, the results are still owed
                if str(error) != self._trouble:
                    self._log.warning("results are waiting for the broker", broker=self._broker.host, error=str(error))
                self._trouble = str(error)
            self.stopping.wait(self._wait_s)
            self._wait_s = min(2 * self._wait_s, _RETRY_S[1])

    def _converse(self) -> None:
        client = self._client()
        client.connect(self._broker.host, self._broker.port or (8883 if self._tls else 1883), _KEEP_ALIVE_S)
        try:
            answer = self._answer(client, 0)
            if answer.value == _UNSUPPORTED_VERSION:
                self._version = MQTTProtocolVersion.MQTTv311
            if answer.is_failure:
                raise _Failed(f"the broker refused the connection: {answer}")
            self._publish(client, "status", b"online", retain=True)
            while self._outbox.due or not self.stopping.is_set():
                if self._outbox.due:
                    self._send_oldest(client)
                else:
                    self._all_is_well()
                    _exchange(client, lambda: bool(self._outbox.due) or self.stopping.is_set())
            self._publish(client, "status", b"offline", retain=True)
            client.disconnect()
        finally:
            if link := client.socket():  # with no DISCONNECT, so the broker publishes the will
                link.close()

    def _client(self) -> Client:
        self._answers = answers = {}
        client = Client(
            CallbackAPIVersion.VERSION2, self._client_id, protocol=self._version, reconnect_on_failure=False
        )
        client.on_connect = lambda _client, _own, _flags, reason, _properties: answers.update({0: reason})
        client.on_publish = lambda _client, _own, number, reason, _properties: answers.update({number: reason})
        client.will_set(f"{self._topic}/status", b"offline", qos=1, retain=True)
        if self._broker.username:
            client.username_pw_set(self._broker.username, self._password)
        if self._tls:
            client.tls_set_context(self._tls)
        return client

    def _send_oldest(self, client: Client) -> None:
        outbox, test_id = self._outbox, self._outbox.due[0]
        self._tries[test_id] += 1
        if self._tries[test_id] > _TRIES_IN_A_ROW:
            del self._tries[test_id]
            outbox.postpone(test_id)
            return
        if (result := self._result(test_id)) is not None:
            answer = self._publish(client, "result", encode(result))
            if answer.is_failure:
                raise _Failed(f"the broker refused the result of test {test_id}: {answer}")
            self._log.info("result published", test=test_id)
        del self._tries[test_id]
        outbox.remove(test_id)

    def _result(self, test_id: str) -> ResultJson | None:
        """None if a crash came between the outbox's note and the test's start."""
        result = self._site.result(test_id)
        if result is None:
            if any(path.stem == test_id and path.stat().st_size for path in self._site.archive.paths()):
                raise _Failed(f"the recording of test {test_id} cannot be read")
            self._log.warning("no recording, so nothing to publish", test=test_id)
        return result

    def _all_is_well(self) -> None:
        if self._trouble:
            self._log.info("broker is back", broker=self._broker.host)
        self._wait_s, self._trouble = _RETRY_S[0], ""

    def _publish(self, client: Client, leaf: str, payload: bytes, *, retain: bool = False) -> ReasonCode:
        return self._answer(client, client.publish(f"{self._topic}/{leaf}", payload, qos=1, retain=retain).mid)

    def _answer(self, client: Client, number: int) -> ReasonCode:
        deadline = time.monotonic() + _ANSWER_WITHIN_S
        _exchange(client, lambda: number in self._answers or time.monotonic() > deadline)
        if number not in self._answers:
            raise _Failed("the broker does not answer")
        return self._answers.pop(number)


def _exchange(client: Client, is_done: Callable[[], bool]) -> None:
    """Paho's own loop uses `select`, which fails in a process with as many ports open as many lanes have."""
    with selectors.DefaultSelector() as selector:
        link: Any = client.socket()
        if link is not None:
            selector.register(link, selectors.EVENT_READ)
        while not is_done():
            if client.socket() is None:
                raise _Failed("the connection to the broker was lost")
            selector.modify(link, selectors.EVENT_READ | (selectors.EVENT_WRITE if client.want_write() else 0))
            if not (isinstance(link, ssl.SSLSocket) and link.pending()):
                selector.select(0.25)
            if (client.loop_read() or client.loop_write() or client.loop_misc()) and not is_done():
                raise _Failed("the connection to the broker was lost")


class _TlsSocket(ssl.SSLSocket):
    def do_handshake(self, block: bool = False) -> None:
        """Paho leaves the socket open when this fails."""
        try:
            super().do_handshake(block)
        except OSError:
            self.close()
            raise


def _tls_context(broker: Mqtt, lane: str) -> ssl.SSLContext:
    try:
        context = ssl.create_default_context(cafile=broker.ca_file)
        if broker.cert_file:
            context.load_cert_chain(broker.cert_file, broker.key_file, password=b"")
    except OSError as error:
        files = ", ".join(str(each) for each in (broker.ca_file, broker.cert_file, broker.key_file) if each)
        raise InputError(
            f"lane {lane}, under `mqtt`: {files} cannot be used for TLS ({error.strerror}). Give PEM files, and a key"
            " with no password."
        ) from None
    context.sslsocket_class = _TlsSocket
    return context
