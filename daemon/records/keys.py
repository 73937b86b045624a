"""The station's Ed25519 key pair, as PEM files that OpenSSL reads too. A public key is passed around as hex."""

import base64
import binascii
import re
import secrets
from pathlib import Path

from ...config.notices import InputError, unreadable
from . import disk

PRIVATE_NAME = "station-key.pem"
PUBLIC_NAME = "station-key.pub"

# RFC 8410 gives each kind one encoding: these bytes, then the key's 32. The library's general PEM reader would
# add its SSH and RSA code to the start-up of every test.
_PREFIXES = {
    "PRIVATE": bytes.fromhex("302e020100300506032b657004220420"),
    "PUBLIC": bytes.fromhex("302a300506032b6570032100"),
}
_KEY_BYTES = 32
_LARGEST_FILE_BYTES = 65_536


class SigningKey:
    def __init__(self, seed: bytes) -> None:
        from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

        key = Ed25519PrivateKey.from_private_bytes(seed)
        self.sign = key.sign
        self.public = key.public_key().public_bytes_raw().hex()


def signed_by(public: str, signature: bytes, message: bytes) -> bool:
    from cryptography.exceptions import InvalidSignature
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

    try:
        Ed25519PublicKey.from_public_bytes(bytes.fromhex(public)).verify(signature, message)
    except (InvalidSignature, ValueError):
        return False
    return True


def station_key(folder: Path) -> SigningKey:
    """Made on first use, under the folder's lock. The public file keeps earlier keys, so that old tests verify."""
    private, public = folder / PRIVATE_NAME, folder / PUBLIC_NAME
    if not private.exists():
        disk.replace(private, _pem("PRIVATE", secrets.token_bytes(_KEY_BYTES)), mode=0o600)
    if not (seeds := _read(private, "PRIVATE")):
        raise InputError(
            f"{private}: the station's key is damaged. Restore it from a backup, or move it away to get a new key."
        )
    key = SigningKey(seeds[0])
    known = _read(public, "PUBLIC") if public.exists() else []
    if (own := bytes.fromhex(key.public)) not in known:
        disk.replace(public, b"".join(_pem("PUBLIC", each) for each in (own, *known)))
    return key


def public_keys(path: Path) -> frozenset[str]:
    """Those in a file of public keys, or the public half of a private one."""
    keys = [each.hex() for each in _read(path, "PUBLIC")] + [SigningKey(each).public for each in _read(path, "PRIVATE")]
    if not keys:
        raise InputError(f"{path}: holds no Ed25519 key in PEM form. Give the station's {PUBLIC_NAME}.")
    return frozenset(keys)


def _pem(kind: str, key: bytes) -> bytes:
    body = base64.b64encode(_PREFIXES[kind] + key).decode()
    return f"-----BEGIN {kind} KEY-----\n{body}\n-----END {kind} KEY-----\n".encode()


def _read(path: Path, kind: str) -> list[bytes]:
    try:
        with path.open("rb") as file:
            text = file.read(_LARGEST_FILE_BYTES).replace(b"\0", b"").decode("ascii", "ignore")  # UTF-16 too
        blocks = [base64.b64decode(each) for each in re.findall(rf"-----BEGIN {kind} KEY-----([^-]+)-----END", text)]
    except OSError as error:
        raise unreadable(path, error) from None
    except binascii.Error:
        return []
    return [each[-_KEY_BYTES:] for each in blocks if each[:-_KEY_BYTES] == _PREFIXES[kind]]
