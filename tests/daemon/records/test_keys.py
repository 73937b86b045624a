import stat
import sys

import pytest
from cryptography.hazmat.primitives import serialization as pem
from cryptography.hazmat.primitives.asymmetric import ed25519, x25519

from sootline.config.notices import InputError
from sootline.daemon.records.keys import PRIVATE_NAME, PUBLIC_NAME, public_keys, station_key

from support.archives import typed_test


def as_pem(key):
    return key.private_bytes(pem.Encoding.PEM, pem.PrivateFormat.PKCS8, pem.NoEncryption())


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no file modes")
def test_the_key_is_made_on_first_use_for_its_owner_alone(archive):
    typed_test(archive)
    assert stat.S_IMODE((archive.folder / PRIVATE_NAME).stat().st_mode) == 0o600


def test_the_files_are_standard_pem(tmp_path):
    own = station_key(tmp_path).public
    private = pem.load_pem_private_key((tmp_path / PRIVATE_NAME).read_bytes(), None)
    public = pem.load_pem_public_key((tmp_path / PUBLIC_NAME).read_bytes())
    assert private.public_key().public_bytes_raw().hex() == public.public_bytes_raw().hex() == own
    assert public_keys(tmp_path / PRIVATE_NAME) == public_keys(tmp_path / PUBLIC_NAME) == {own}


def test_a_key_made_elsewhere_is_used(tmp_path):
    key = ed25519.Ed25519PrivateKey.generate()
    (tmp_path / PRIVATE_NAME).write_bytes(as_pem(key))
    assert station_key(tmp_path).public == key.public_key().public_bytes_raw().hex()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_public_key_saved_by_notepad_is_read(tmp_path, encoding):
    own = station_key(tmp_path).public
    (tmp_path / "sent.txt").write_text((tmp_path / PUBLIC_NAME).read_text(), encoding, newline="\r\n")
    assert public_keys(tmp_path / "sent.txt") == {own}


@pytest.mark.parametrize("content", [b"", b"\xff" * 99, as_pem(x25519.X25519PrivateKey.generate())], ids=len)
def test_a_file_with_no_such_key_is_refused(tmp_path, content):
    (tmp_path / "key").write_bytes(content)
    with pytest.raises(InputError, match="no Ed25519 key"):
        public_keys(tmp_path / "key")


def test_a_damaged_key_refuses_the_test_before_it_begins_and_is_kept(archive):
    first = typed_test(archive)
    (archive.folder / PRIVATE_NAME).write_text("damaged")
    with pytest.raises(InputError, match="key is damaged"):
        typed_test(archive)
    assert archive.paths() == [first]
    assert (archive.folder / PRIVATE_NAME).read_text() == "damaged"
