"""The part that request-and-reply protocols share: finding one reply among echoes and junk."""

from abc import abstractmethod

from .protocol import Protocol, S
from .readings import Reading


class ReplyProtocol(Protocol[S]):
    def __init__(self, name: str, settings: S) -> None:
        super().__init__(name, settings)
        self._buffer = b""
        self._echo = b""  # the request, while it may yet come back
        self._skipped = 0  # bytes passed over since the request

    @abstractmethod
    def _expect(self, request: bytes) -> bytes | None:
        """Get ready for the reply to `request`. Return the bytes that a whole reply could start with, or None."""

    @abstractmethod
    def _frame_length(self, buffer: bytes) -> int | None:
        """The length of the good frame that `buffer` starts with; 0 if it starts with none; None if it may yet."""

    @abstractmethod
    def _decode(self, frame: bytes, time_s: float) -> list[Reading]:
        """Read a good frame, and `_finish` the exchange."""

    def sent(self, data: bytes) -> None:
        self._buffer, self._skipped, self.answered = b"", 0, False
        shortest_reply = self._expect(data)
        self.waiting = shortest_reply is not None
        # An echo is dropped whenever it comes. Where the reply itself repeats the request, only the setting can tell.
        self._echo = data if self.settings.echo or shortest_reply != data else b""

    def received(self, data: bytes, time_s: float) -> list[Reading]:
        buffer = self._buffer + data
        while self.waiting and buffer:
            if self._echo and buffer[0] == self._echo[0]:
                if buffer.startswith(self._echo):
                    buffer, self._echo = buffer[len(self._echo) :], b""
                    continue
                if self._echo.startswith(buffer):
                    break
            length = self._frame_length(buffer)
            if length is None:
                break
            if length:
                self._buffer = b""
                if len(buffer) > length:
                    self.errors["junk_bytes"] += len(buffer) - length
                return self._decode(buffer[:length], time_s)
            buffer = buffer[1:]
            self._skipped += 1
            self.errors["junk_bytes"] += 1
        if buffer and not self.waiting:
            self.errors["junk_bytes"] += len(buffer)
            buffer = b""
        self._buffer = buffer
        return []
