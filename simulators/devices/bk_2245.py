"""Brüel & Kjær 2245: the few nodes of WebXi that the maker's examples show, and two made-up ones under /simulated."""

import json

from ..device import Device, Reply
from ..sound import AudibleWorld

MAX_PATH, OVERLOAD_PATH = "/simulated/maximum", "/simulated/overload"
_LATENCY_S = 0.001


class Bk2245(Device[AudibleWorld]):
    scheme = "http"
    baud = 10_000_000

    def __init__(self, world: AudibleWorld) -> None:
        super().__init__(world)
        self.licensed = True
        self.unknown_requests: list[bytes] = []
        self.restart()

    def restart(self) -> None:
        self.state = "Activated"
        self._buffer = b""

    def settings(self) -> dict[str, object]:
        return {"max_path": MAX_PATH, "overload_path": OVERLOAD_PATH, "rate_hz": 20}

    def receive(self, data: bytes) -> list[Reply]:
        *heads, self._buffer = (self._buffer + data).split(b"\r\n\r\n")
        replies = []
        for head in heads:
            status, value = self._answer(head.partition(b" HTTP/")[0]) if self.licensed else ("403 Forbidden", None)
            body = "" if value is None else json.dumps(value)
            reply = f"HTTP/1.1 {status}\r\nContent-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n{body}"
            replies.append((_LATENCY_S, reply.encode()))
        return replies

    def _answer(self, request: bytes) -> tuple[str, object]:
        microphone = self.world.microphone
        nodes = {
            "get /webxi/applications/slm/outputs/laf": round(100 * self.sense("level_db")),
            "get /webxi/applications/slm/state": self.state,
            f"get {MAX_PATH}": round(100 * microphone.held_db),
            f"get {OVERLOAD_PATH}": microphone.overloads(microphone.held_db),
        }
        match line := request.decode("ascii", "replace").lower():
            case "put /webxi/applications/slm?action=startpause":
                if self.state == "Activated":
                    microphone.clear()
                self.state = "Paused" if self.state == "Running" else "Running"
            case "put /webxi/applications/slm?action=stop":
                self.state = "Activated"
            case _ if line not in nodes:
                self.unknown_requests.append(request)
                return "404 Not Found", None
        return "200 OK", nodes.get(line)


DEVICE, ROLES = Bk2245, ("sound",)
