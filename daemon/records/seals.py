"""The seal, a recording's last line: it signs the hash of all before it, and names the seal before itself.

The signature covers the line's own bytes, so no second spelling of a seal is valid.
"""

import hashlib
import json
import re
from dataclasses import dataclass
from datetime import UTC, datetime

from .keys import SigningKey, signed_by

OPENING = b'{"seal":'
LONGEST_BYTES = 4096
_LINE = re.compile(rb'(\{"seal":(\{.*\})),"signature":"([0-9a-f]{128})"\}\n')
_TYPES = {"id": str, "number": int, "sealed": str, "sha256": str, "key": str, "recovered": bool}


@dataclass(frozen=True)
class Seal:
    line: bytes
    id: str  # the test's
    number: int  # its place among the data folder's seals, from 1
    sealed: str  # UTC
    sha256: str  # of every byte before the seal
    key: str
    recovered: bool  # added after a crash, so it vouches for the file only from then on
    previous_id: str | None
    previous_fingerprint: str | None

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(self.line).hexdigest()

    @property
    def genuine(self) -> bool:
        """Signed by the key that it names. Whether that key is the station's is the caller's question."""
        match = _LINE.fullmatch(self.line)
        return match is not None and signed_by(self.key, bytes.fromhex(match[3].decode()), match[1])


def series_of(procedure: object, lane: object) -> str:
    """Name a lane's tests of one procedure. A seal bears this, so the ledger still tells what a deleted record was."""
    return hashlib.sha256(json.dumps([procedure, lane]).encode()).hexdigest()[:16]


def make_seal(
    key: SigningKey, test_id: str, sha256: str, previous: Seal | None, *, recovered: bool, series: str | None = None
) -> bytes:
    content = {
        "id": test_id,
        "number": previous.number + 1 if previous else 1,
        "previous": previous and {"id": previous.id, "fingerprint": previous.fingerprint},
        "sealed": datetime.now(UTC).isoformat(timespec="milliseconds"),
        "recovered": recovered,
        **({"series": series} if series else {}),
        "sha256": sha256,
        "algorithm": "ed25519",
        "key": key.public,
    }
    signed = OPENING + json.dumps(content, separators=(",", ":")).encode()
    return signed + f',"signature":"{key.sign(signed).hex()}"}}\n'.encode()


def parse_seal(line: bytes) -> Seal | None:
    """None for anything but a whole seal. The signature is not checked."""
    if len(line) > LONGEST_BYTES or not (match := _LINE.fullmatch(line)):
        return None
    try:
        content = json.loads(match[2])
        if any(type(content[name]) is not kind for name, kind in _TYPES.items()):
            return None
        previous = content["previous"]
        return Seal(
            line,
            **{name: content[name] for name in _TYPES},
            previous_id=str(previous["id"]) if previous else None,
            previous_fingerprint=str(previous["fingerprint"]) if previous else None,
        )
    except (ValueError, KeyError, TypeError, RecursionError):
        return None
