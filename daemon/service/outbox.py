"""The results that a lane still owes its broker: one empty file for each, named after the test.

The file is made before the test begins and removed when the broker has acknowledged the result, so no crash can
fall between a result and the duty to send it. The result itself is read from the archive.
"""

from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from .durable import write_durably


class Outbox:
    """The lane adds to the end of `due`, and one publisher takes from its front."""

    def __init__(self, data: Path, lane: str) -> None:
        self._folder = data / "outbox" / quote(lane, safe="").replace(".", "%2E")
        self.due = sorted(path.name for path in self._folder.glob("*") if not path.suffix)  # ids sort by time

    def expect(self, test_id: str) -> None:
        write_durably(self._folder / test_id, b"")

    def release(self, test_id: str) -> None:
        """The test has a result."""
        self.due.append(test_id)

    def postpone(self, test_id: str) -> None:
        self.due.append(test_id)
        self.due.remove(test_id)

    def remove(self, test_id: str) -> None:
        with suppress(OSError):  # at worst, the result is sent twice
            (self._folder / test_id).unlink()
        with suppress(ValueError):
            self.due.remove(test_id)
