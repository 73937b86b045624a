"""Capelec CAP3030: `binary` frames, and a zero that is started by one command and then watched in the status word.

Status bits: 0-2 a temperature is wrong, 3 supply, 4 fan on, 6 no opacity, 7 standby, 8 zeroing, 9 dirty lenses,
13 gas too cold, 15 sensor fault. The others are unknown.
"""

from collections.abc import Iterator
from typing import Self

from pydantic import model_validator

from ..profiles import Meaning
from ..protocol import Job, JobFailed, Request
from ..readings import Reading
from .binary import Binary, BinarySettings, Content

_ZEROING, _GAS_TOO_COLD = 1 << 8, 1 << 13
_EXHAUST_OVER_N = 2.0  # ours; clean air is always too cold, and that is no fault
_LOOK_EVERY_S = 0.1
_LOOKS_TO_BEGIN, _MOST_LOOKS = 10, 300  # ours; neither source says how long a zero takes


class Cap3030Settings(BinarySettings):
    @model_validator(mode="after")
    def _has_a_path(self) -> Self:
        if self.path_length_m is None:
            raise ValueError(
                "the path that this meter's opacity refers to is not known. Add `path_length_m`, from its manual or"
                " certificate: the cell is 0.215 m long, but N may be referred to 0.43 m."
            )
        return self


class Cap3030(Binary):
    Settings = Cap3030Settings

    def __init__(self, name: str, settings: Cap3030Settings) -> None:
        super().__init__(name, settings)
        self._unfiltered = settings.filter is not None
        self._bits = 0

    @property
    def jobs(self) -> frozenset[Job]:
        return super().jobs | ({Job.STATUS} if self._unfiltered else set())

    def job(self, job: Job) -> Iterator[Request]:
        live = self._requests["live"]
        if job is Job.ZERO:
            yield self._requests["zero"]
            yield from self._await_zero(live._replace(optional=True))
        elif job is Job.CONNECT:
            yield live
            if not self.identity:
                yield self._requests["version"]._replace(optional=True)
        else:
            yield self._requests["unfiltered"] if job is Job.POLL and self._unfiltered else live

    def _await_zero(self, look: Request) -> Iterator[Request]:
        begun = False
        for looks in range(_MOST_LOOKS):
            yield Request(b"", _LOOK_EVERY_S)
            yield look
            if self.answered and self._bits & _ZEROING:
                begun = True
            elif self.answered and (begun or looks >= _LOOKS_TO_BEGIN):
                return
        raise JobFailed

    def _decode(self, frame: bytes, time_s: float) -> list[Reading]:
        filtered = bool(self._found and self._found.flags)
        readings = super()._decode(frame, time_s)
        self.ready = True  # it has no mode to be fetched from
        return [each for each in readings if each.quantity != "n"] if filtered and self._unfiltered else readings

    def _state_of(self, content: Content, frame: bytes) -> Meaning | None:
        self._bits = int.from_bytes(frame[5:7])
        cold = self._bits & _GAS_TOO_COLD and int.from_bytes(frame[1:3]) / 10 > _EXHAUST_OVER_N
        return super()._state_of(content, frame) or ("fault" if cold else None)


PROTOCOL = Cap3030
