"""Idempotency keys: which test each one started. They are on disk, since a crash is when clients retry."""

import hashlib
import json
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from .durable import write_durably
from .orders import Order
from .refusals import Cause, Refusal

KEPT_S = 7 * 86400


class Starts:
    def __init__(self, data: Path) -> None:
        self._folder = data / "idempotency"

    def recall(self, lane: str, key: str, order: Order, exists: Callable[[str], bool]) -> str | None:
        """The test that this key started. A key is noted before its test begins, so there may be none."""
        try:
            test_id, fingerprint = self._path(lane, key).read_text(encoding="ascii").split()
        except (FileNotFoundError, NotADirectoryError, ValueError):
            return None
        if not exists(test_id):
            return None
        if fingerprint != _fingerprint(order):
            raise Refusal(Cause.KEY_REUSED, "This Idempotency-Key came with another request. Use a new key for each.")
        return test_id

    def note(self, lane: str, key: str, order: Order, test_id: str) -> None:
        write_durably(self._path(lane, key), f"{test_id} {_fingerprint(order)}\n".encode())

    def forget_old(self) -> None:
        for path in self._folder.glob("*"):
            with suppress(OSError):
                if time.time() - path.stat().st_mtime > KEPT_S:
                    path.unlink()

    def _path(self, lane: str, key: str) -> Path:
        return self._folder / _digest([lane, key])


def _fingerprint(order: Order) -> str:
    return _digest(order.model_dump(mode="json", exclude_defaults=True))


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
