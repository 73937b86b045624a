"""The part that request-and-reply protocols share: finding one reply among echoes and junk."""

from abc import abstractmethod

from .protocol import Protocol, S
from .readings import Reading

_ECHOES_TO_RELEARN = 8


class ReplyProtocol(Protocol[S]):
    def __init__(self, name: str, settings: S) -> None:
        super().__init__(name, settings)
        self._buffer = b""
        self._listening = False  # for frames that no request awaits: streamed ones, or a late reply
        self._skipped = 0  # bytes passed over since the request
        self._corrupt = False  # among them was the reply, with a bad checksum
        self._echo = b""  # the request, while it may yet come back
        self._echoing = False  # an echo has been seen on this line
        self._echoes_needed = 0  # before the line is again taken to echo every request

    @abstractmethod
    def _expect(self, request: bytes) -> bytes | None:
        """Get ready for the reply to `request`. Return the bytes that a whole reply could start with, or None."""

    @abstractmethod
    def _frame_length(self, buffer: bytes) -> int | None:
        """Return the length of the good frame that starts `buffer`, 0 if none does, or None if more bytes must tell."""

    @abstractmethod
    def _decode(self, frame: bytes, time_s: float) -> list[Reading]:
        """Read a good frame. If it is the reply, `_finish` the exchange."""

    def sent(self, data: bytes) -> None:
        shortest_reply = self._expect(data)
        if self._buffer and not self._listening:
            self.errors["junk_bytes"] += len(self._buffer)
            self._buffer = b""
        if self._echo:
            self._echoes_needed = _ECHOES_TO_RELEARN
        self._skipped, self._corrupt, self.answered = 0, False, False
        self.waiting = shortest_reply is not None
        # An echo is dropped whenever it comes. Where the reply itself repeats the request, the line's habit must tell.
        echoing = self.settings.echo or (self._echoing and self._echoes_needed <= 0)
        self._echo = data if echoing or shortest_reply != data else b""

    def received(self, data: bytes, time_s: float) -> list[Reading]:
        buffer = self._buffer + data
        readings: list[Reading] = []
        while buffer and (self.waiting or self._listening):
            if self._echo and buffer[0] == self._echo[0]:
                if buffer.startswith(self._echo):
                    buffer, self._echo = buffer[len(self._echo) :], b""
                    self._echoing, self._echoes_needed = True, self._echoes_needed - 1
                    continue
                if self._echo.startswith(buffer):
                    break
            length = self._frame_length(buffer)
            if length is None:
                break
            if length:
                readings += self._checked(self._decode(buffer[:length], time_s))
            else:
                self._skipped += 1
                self.errors["junk_bytes"] += 1
            buffer = buffer[length or 1 :]
        self._buffer = buffer
        if self.waiting:
            self.patience_s = self.settings.timeout_s / 2 if self._looks_over() else None
        elif buffer and not self._listening:
            self.errors["junk_bytes"] += len(buffer)
            self._buffer = b""
        return readings

    def timed_out(self) -> None:
        if self._corrupt:
            self._finish(answered=False)
            self.owed = False
        else:
            super().timed_out()

    def reset(self) -> None:
        super().reset()
        self._buffer, self._echo, self._echoing, self._echoes_needed = b"", b"", False, 0

    def _looks_over(self) -> bool:
        """Tell whether no good reply is likely to follow, so that the whole time-out need not be waited."""
        return self._corrupt

    def _note_corrupt(self) -> None:
        if not (self._corrupt and self.waiting):  # the search through a bad frame may find its start again
            self.errors["corrupt"] += 1
        self._corrupt = True
