"""The Modbus TCP servers for PLCs. Lanes that name one address share a server, each under its own unit number."""

import asyncio
import socket
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from functools import partial
from ipaddress import ip_address

import structlog
from pymodbus.constants import ExcCodes
from pymodbus.server import ModbusTcpServer
from pymodbus.server.requesthandler import ServerRequestHandler
from pymodbus.simulator import DataType, SimData, SimDevice

from ...config.notices import InputError
from ..station.outlets import Plc
from .lanes import ServedLane
from .refusals import Cause
from .registers import SIZE, WRITABLE, Block
from .site import Site

_MOST_CLIENTS = 32  # and one for each lane; past that the oldest goes, since a PLC that lost power never says so
_READS, _WRITES = (3, 4, 23), (6, 16, 23)
_EXCEPTIONS = {
    Cause.LANE_BUSY: ExcCodes.DEVICE_BUSY,
    Cause.BAD_REQUEST: ExcCodes.ILLEGAL_VALUE,
    Cause.FORBIDDEN: ExcCodes.ILLEGAL_VALUE,
}

log = structlog.get_logger()


@asynccontextmanager
async def plc_servers(site: Site) -> AsyncIterator[None]:
    servers = []
    try:
        for lanes in _by_address(site):
            plc = lanes[0][0]
            server = _Server([_device(each, Block(site, lane)) for each, lane in lanes], plc)
            servers.append(server)
            if not await server.listen():
                raise InputError(
                    f"lane {lanes[0][1].name}: cannot listen for the PLC on {plc.host}, port {plc.port}. Check that"
                    " the address is this computer's and the port is free; one below 1024 needs privileges."
                )
            units = {lane.name: each.unit for each, lane in lanes}
            log.info("listening for PLC", host=plc.host, port=plc.port, units=units)
        yield
    finally:
        for server in servers:
            await server.shutdown()  # type: ignore[no-untyped-call]


def _by_address(site: Site) -> list[list[tuple[Plc, ServedLane]]]:
    shared: dict[tuple[str, int], list[tuple[Plc, ServedLane]]] = {}
    for lane in site.lanes.values():
        if (plc := lane.station.plc) is None:
            continue
        for other, neighbour in shared.setdefault((plc.host, plc.port), []):
            both = f"lanes {neighbour.name} and {lane.name} share the PLC port {plc.port}"
            if other.unit == plc.unit:
                raise InputError(f"{both} and unit {plc.unit}. Give each its own `unit` under `plc`.")
            if other.networks != plc.networks:
                raise InputError(f"{both}, but allow different clients. Give both one `allow`, or each its own `port`.")
        shared[plc.host, plc.port].append((plc, lane))
    return list(shared.values())


def _device(plc: Plc, block: Block) -> SimDevice:
    registers = [
        SimData(0, WRITABLE, datatype=DataType.REGISTERS),
        SimData(WRITABLE, SIZE - WRITABLE, datatype=DataType.REGISTERS, readonly=True),
    ]
    return SimDevice(plc.unit, registers, action=partial(_access, block))


async def _access(
    block: Block, function: int, _start: int, address: int, _count: int, held: list[int], words: Sequence[int] | None
) -> ExcCodes | None:
    if function not in (*_READS, *_WRITES):
        return ExcCodes.ILLEGAL_FUNCTION
    if words:
        refusal = await block.write(address, words)
        return _EXCEPTIONS.get(refusal, ExcCodes.DEVICE_FAILURE) if refusal else None
    if function in _READS:  # function 6 reads back too, and its reply must echo what was written
        held[:SIZE] = block.read()
    return None


class _Server(ModbusTcpServer):
    def __init__(self, devices: list[SimDevice], plc: Plc) -> None:
        super().__init__(devices, address=(plc.host, plc.port))
        self.networks, self.most_clients = plc.networks, _MOST_CLIENTS + len(devices)
        self.last_refused = ""

    def callback_new_connection(self) -> ServerRequestHandler:
        return _Connection(self, None, None, None)  # type: ignore[no-untyped-call]


class _Connection(ServerRequestHandler):
    server: _Server

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        """A stranger is cut off before any of its bytes are read."""
        super().connection_made(transport)
        server = self.server
        client = (transport.get_extra_info("peername") or ("0.0.0.0",))[0]
        if not any(ip_address(client) in network for network in server.networks):
            if client != server.last_refused:
                log.warning("PLC client refused: it is not under `allow`", client=client)
            server.last_refused = client
            self.close()
            return
        transport.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        if len(server.active_connections) > server.most_clients:
            next(iter(server.active_connections.values())).close()
