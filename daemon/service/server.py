"""The service's life: listen, tell systemd, and stop in order on a signal."""

import asyncio
import signal
import socket
import ssl
import sys
import threading
import time
from collections.abc import AsyncIterator, Callable, Iterator, Sequence
from contextlib import AsyncExitStack, ExitStack, asynccontextmanager, contextmanager, suppress
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path

import structlog
import uvicorn

from ...config.notices import InputError
from ..records.archive import Archive
from ..station.config import load_station
from ..station.outlets import is_loopback
from . import memory, systemd
from .access import Access
from .api import build_api
from .lanes import ServedLane
from .logs import service_log
from .orders import prepare_procedures
from .site import Site
from .worker import Worker

_STALLED_S = 10.0  # the lanes untended for this long: the watchdog is no longer fed
_SIGNALS = [signal.SIGINT, signal.SIGTERM]
if sys.platform == "win32":
    _SIGNALS.append(signal.SIGBREAK)

log = structlog.get_logger()


@dataclass(frozen=True)
class Listening:
    access: Access = field(default_factory=Access)
    port: int = 8000  # 0: any that is free
    certificate: Path | None = None
    key: Path | None = None


def station_lanes(paths: Sequence[Path], archive: Archive) -> list[ServedLane]:
    files: dict[str, Path] = {}
    lanes = []
    for path in paths:
        station = load_station(path)
        if station.name in files:
            raise InputError(
                f"{path}: lane `{station.name}` is in {files[station.name]} too. Give each its own `name`."
            )
        files[station.name] = path
        lanes.append(ServedLane(station, archive))
    return lanes


def serve(site: Site, listening: Listening, on_ready: Callable[[str], object] | None = None) -> None:
    """Until SIGTERM or Ctrl-C. `on_ready` is given the console's address."""
    caught: list[int] = []

    async def live() -> None:
        async with running(site, listening) as url:
            memory.settle()
            systemd.notify("READY=1")
            if on_ready:
                threading.Thread(target=on_ready, args=(url,), daemon=True).start()
            await _feed_watchdog(site, lambda: bool(caught))
            systemd.notify("STOPPING=1")

    memory.share_one_heap()
    _allow_many_files()
    with service_log(), ExitStack() as stack:
        for number in _SIGNALS:
            stack.callback(signal.signal, number, signal.signal(number, lambda number, _: caught.append(number)))
        stack.callback(site.close)
        import_module("scipy.special")  # now, and not at the first verdict, when other lanes are polling
        prepare_procedures()
        asyncio.run(live())
        log.info("stopped")


@asynccontextmanager
async def running(site: Site, listening: Listening) -> AsyncIterator[str]:
    """Yields the console's address. On leaving, tests are sealed and their watchers told before anything closes."""
    async with AsyncExitStack() as stack:
        worker = Worker()
        stack.callback(worker.close)
        server = _Server(_configuration(site, listening, worker))
        listener = stack.enter_context(_listen(listening.access.host, listening.port))
        site.open()
        if any(lane.station.mqtt for lane in site.lanes.values()):
            from .mqtt import publishers

            stack.enter_context(publishers(site))
        if any(lane.station.plc for lane in site.lanes.values()):
            from .plc import plc_servers

            await stack.enter_async_context(plc_servers(site))
        http = asyncio.create_task(server.serve([listener]))
        try:
            while not (server.started or http.done()):
                await asyncio.sleep(0.01)
            yield _announce(site, listening, listener.getsockname()[1])
        finally:
            log.info("stopping")
            await asyncio.to_thread(site.close)
            server.should_exit = True
            await http


class _Server(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """They are left to `serve`."""
        yield


def _configuration(site: Site, listening: Listening, worker: Worker) -> uvicorn.Config:
    if listening.key and not listening.certificate:
        raise InputError("--tls-key needs --tls-cert. Add it.")
    configuration = uvicorn.Config(
        build_api(site, listening.access, worker),
        interface="asgi3",
        http="h11",
        ws="none",
        lifespan="off",
        log_config=None,
        access_log=False,
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=2,
        ssl_certfile=listening.certificate,
        ssl_keyfile=listening.key,
        ssl_keyfile_password="none",  # or OpenSSL would wait for one to be typed
    )
    try:
        configuration.load()
    except (OSError, ssl.SSLError) as error:
        files = " and ".join(str(each) for each in (listening.certificate, listening.key) if each)
        raise InputError(
            f"{files}: cannot be used for TLS ({error.strerror}). Give a PEM certificate, and its key with no password."
        ) from None
    return configuration


def _listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise InputError(f"cannot listen on {host}, port {port} ({cause}). Choose another --host or --port.") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # connections inherit it
    return listener


def _announce(site: Site, listening: Listening, port: int) -> str:
    host = listening.access.host
    shown = (
        "127.0.0.1" if host in ("", "0.0.0.0") else "[::1]" if host == "::" else f"[{host}]" if ":" in host else host
    )
    url = f"{'https' if listening.certificate else 'http'}://{shown}:{port}/"
    log.info("listening", url=url, host=host, port=port, lanes=list(site.lanes), data=str(site.archive.folder))
    if not listening.certificate and not is_loopback(host):
        log.warning("tokens and passwords cross the network in the clear; --tls-cert and --tls-key prevent that")
    return url


async def _feed_watchdog(site: Site, is_over: Callable[[], bool]) -> None:
    """From the event loop, and only while the lanes are tended: either one hanging brings a restart."""
    fed_at = 0.0
    while not is_over():
        if (now := time.monotonic()) - fed_at >= systemd.watchdog_interval_s() and now - site.tended_at < _STALLED_S:
            fed_at = now
            systemd.notify("WATCHDOG=1")
        await asyncio.sleep(0.1)


def _allow_many_files() -> None:
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(hard, 65536)), hard))
