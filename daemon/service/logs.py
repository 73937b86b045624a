"""The service's log: JSON lines on stderr, or readable ones on a terminal. The libraries' lines join it."""

import logging
import queue
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import structlog
from structlog.typing import Processor

_BACKLOG = 10_000  # lines
_DRAIN_S = 1.0


class _Unblocking(logging.Handler):
    """A reader that has stalled loses lines, and never holds up a lane."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: queue.Queue[str] = queue.Queue(_BACKLOG)
        threading.Thread(target=self._write, name="log", daemon=True).start()

    def emit(self, record: logging.LogRecord) -> None:
        with suppress(queue.Full):
            self.lines.put_nowait(self.format(record))

    def _write(self) -> None:
        while True:
            line = self.lines.get()
            # Unbuffered, since a thread that holds the buffer's lock would hang the exit.
            with suppress(OSError, ValueError), open(2, "wb", buffering=0, closefd=False) as stderr:
                stderr.write(f"{line}\n".encode(errors="backslashreplace"))
            self.lines.task_done()


@contextmanager
def service_log() -> Iterator[None]:
    shared: list[Processor] = [
        structlog.stdlib.add_log_level,
        structlog.processors.TimeStamper("iso", utc=True),
        structlog.processors.format_exc_info,  # plain text: richer tracebacks show local variables, secrets included
    ]
    renderer = structlog.dev.ConsoleRenderer() if sys.stderr.isatty() else structlog.processors.JSONRenderer()
    handler = _Unblocking()
    handler.setFormatter(structlog.stdlib.ProcessorFormatter(processor=renderer, foreign_pre_chain=shared))
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.captureWarnings(True)
    logging.getLogger("sootline").setLevel(logging.INFO)
    structlog.configure(
        processors=[*shared, structlog.stdlib.ProcessorFormatter.wrap_for_formatter],
        logger_factory=lambda *_: logging.getLogger("sootline"),
    )
    try:
        yield
    finally:
        deadline = time.monotonic() + _DRAIN_S
        while handler.lines.unfinished_tasks and time.monotonic() < deadline:
            time.sleep(0.01)
