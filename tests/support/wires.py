"""One instrument's protocol, and one line on a virtual clock, with no procedure above them."""

from itertools import pairwise

from sootline.config.documents import Document
from sootline.daemon.station.config import build_station
from sootline.drivers.line import Line
from sootline.drivers.readings import CONDITION
from sootline.simulators.device import Device, Wire
from sootline.simulators.world import World


def instrument_for(driver, name="meter", **keys):
    entry = {"driver": str(driver), "port": "/virtual/port", **keys}
    return build_station(Document({"instruments": {name: entry}})).instruments[name]


def protocol_for(driver, name="meter", **keys):
    return instrument_for(driver, name, **keys).protocol()


def as_bytes(data):
    return bytes.fromhex(data) if isinstance(data, str) else data


def exchange(protocol, request, *pieces, time_s=0.0):
    """The readings that a reply gives. Text is hex."""
    if request:
        protocol.sent(as_bytes(request))
    readings = [each for piece in pieces for each in protocol.received(as_bytes(piece), time_s)]
    return [each for each in readings if each.quantity != CONDITION]


def values(readings):
    return {each.quantity: each.value for each in readings}


class Steady(World):
    def __init__(self, **values):
        super().__init__()
        self.values = values

    def step(self, dt_s):
        pass

    def value(self, quantity):
        return self.values[quantity]

    def see(self, view):
        pass


class Scripted(Device):
    """`answer(request, time_s)` gives a list of replies: each a delay and its bytes."""

    def __init__(self, answer):
        super().__init__(Steady())
        self._answer = answer

    def receive(self, data):
        return [(delay_s, as_bytes(reply)) for delay_s, reply in self._answer(data, self.world.time_s)]


class Listener:
    """A line's sink, which keeps its events and its readings."""

    def __init__(self, *protocols):
        self.protocols = {each.name: each for each in protocols}
        self.line = Line(protocols, self.apply)
        self.events, self.readings = [], []
        self.over = False

    def apply(self, event):
        if self.over:
            return False
        self.readings += self.protocols[event.source].apply(event)
        self.events.append(event)
        return True

    def of(self, quantity):
        return [each for each in self.readings if each.quantity == quantity]

    def seen(self, kind):
        return [each for each in self.events if each.kind is kind]

    def longest_gap_s(self, quantity):
        times = [each.time_s for each in self.of(quantity)]
        return max(later - earlier for earlier, later in pairwise(times))


class VirtualLine(Listener):
    def __init__(self, device, *protocols):
        super().__init__(*protocols)
        self.wire, self.now_s, self.written = Wire(device), 0.0, []
        self.line.opened(0.0)

    def run_until(self, time_s):
        line, wire = self.line, self.wire
        while self.now_s < time_s:
            if data := wire.arrived(self.now_s):
                line.received(self.now_s, data)
            if request := line.step(self.now_s):
                self.written.append(request)
                wire.receive(request, self.now_s)
            self.now_s = max(min(line.wake_at_s, wire.next_s(whole_frame=True)), self.now_s + 1e-6)
        return self
