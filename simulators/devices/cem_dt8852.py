"""CEM DT-8852: twenty times a second, its settings and its level, each as `A5`, a token and its data."""

from ..device import Device, Reply
from ..sound import AudibleWorld


class Dt8852(Device[AudibleWorld]):
    stream_period_s = 0.05

    def __init__(self, world: AudibleWorld) -> None:
        super().__init__(world)
        self.a_weighted = self.fast = self.live = True  # its keys
        self.unknown_requests: list[bytes] = []

    def receive(self, data: bytes) -> list[Reply]:
        self.unknown_requests.append(data)
        return []

    def stream(self) -> bytes:
        microphone = self.world.microphone
        packets = (
            "1b00" if self.a_weighted else "1c00",
            "02" if self.fast else "03",
            "0e" if self.live else "04",
            "07" if microphone.overloads(microphone.level_db) else "11",
            f"0d{round(10 * (self.sense('level_db') if self.live else microphone.held_db)):04d}",
        )
        return bytes.fromhex("".join(f"a5{packet}" for packet in packets))


DEVICE, ROLES = Dt8852, ("sound",)
