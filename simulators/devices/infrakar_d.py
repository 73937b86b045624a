"""An INFRAKAR-D as it would be if it shared the M's bus. Its address, name and channels here are made up."""

from typing import Any

from ..smoke_world import SmokeWorld
from .infrakar_m import InfrakarM


class InfrakarD(InfrakarM):
    address = 0x7E
    title = "SIMULATED"
    channels = {1: ("k", 2), 2: ("n", 1), 3: ("rpm", 0), 4: ("oil_c", 0)}

    def __init__(self, world: SmokeWorld) -> None:
        super().__init__(world)
        world.cell.offset = 0.0  # it is zeroed by its own key

    def settings(self) -> dict[str, Any]:
        return super().settings() | {"channels": {name: channel for channel, (name, _) in self.channels.items()}}


DEVICE, ROLES = InfrakarD, ("smoke",)
