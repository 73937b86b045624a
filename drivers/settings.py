"""What every instrument is told, by its profile in `config/instruments/` and then by the station file."""

from enum import StrEnum
from typing import Any, Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt, model_validator

from ..config.documents import suggest
from ..config.schema import Section


class Evidence(StrEnum):
    """The evidence level says how well a protocol is known. No level means that the driver has met a real unit."""

    CAPTURED = "captured"  # decodes traffic recorded from a real unit
    DOCUMENTED = "documented"  # from the maker's manual or code, or two independent drivers
    UNCONFIRMED = "unconfirmed"  # one source, or an inference


class GuardSettings(Section):
    rate_of_change: bool = True
    k_against_n: bool = True


class Settings(Section):
    family: str
    title: str
    evidence: Evidence = Evidence.UNCONFIRMED
    source: str = ""
    bauds: list[PositiveInt] = []  # the rates that it may be set to, for `probe` to try
    probe: dict[str, Any] = {}  # the keys that `probe` assumes, having no station file

    port: str | None = None
    baud: int | None = Field(None, ge=50, le=12_000_000)
    data_bits: Literal[7, 8] = 8
    parity: Literal["N", "E", "O"] = "N"
    stop_bits: Literal[1, 2] = 1

    rate_hz: PositiveFloat | Literal["max"] = 20.0
    timeout_s: float = Field(0.2, gt=0, le=60)
    pause_s: NonNegativeFloat = 0.0  # from a reply to the next request
    pause_after_connect_s: NonNegativeFloat = 0.0
    echo: bool = False  # the adapter returns what is sent, as some RS-485 ones do
    start_within_s: PositiveFloat = 5.0  # the longest wait for its first reading
    late_within_s: float = Field(1.5, ge=0, le=60)  # how long after its time-out a reply may still come
    scale: dict[str, float] = {}  # by quantity, in place of the profile's
    ignore: list[str] = []  # quantities to leave out, such as that of a probe that is not fitted
    guards: GuardSettings = GuardSettings()

    # Facts of measuring, which the guards need too.
    path_length_m: PositiveFloat | None = None
    range: dict[str, PositiveFloat] = {}
    filter: Literal["first-order", "bessel"] | None = None  # if there is one, the meter sends raw values

    @model_validator(mode="after")
    def _a_serial_port_has_a_rate(self) -> Self:
        if self.port and self.baud is None and not self.networked:
            raise ValueError("this instrument's baud rate is not known. Add `baud`, as set on the instrument.")
        return self

    @model_validator(mode="after")
    def _adjusts_what_it_reads(self) -> Self:
        if known := self.described:
            for name in {*self.ignore, *self.scale} - known:
                raise ValueError(f"`ignore` or `scale` names `{name}`, which it does not read. {suggest(name, known)}")
        elif self.ignore or self.scale:
            raise ValueError("this driver takes neither `ignore` nor `scale`. Remove the key.")
        return self

    @property
    def described(self) -> frozenset[str]:
        """Name the quantities that these settings describe, ignored ones included."""
        return frozenset()

    @property
    def quantities(self) -> frozenset[str]:
        return self.described.difference(self.ignore)

    @property
    def rests_between_frames(self) -> bool:
        """Tell whether the protocol keeps the line silent after a reply, so that seeing it at once gains nothing."""
        return False

    @property
    def networked(self) -> bool:
        return "://" in (self.port or "") and not (self.port or "").startswith("rfc2217://")

    @property
    def character_s(self) -> float:
        """Return the time that one byte takes on the wire."""
        return (1 + self.data_bits + (self.parity != "N") + self.stop_bits) / self.baud if self.baud else 0.0

    @property
    def period_s(self) -> float:
        return 0.0 if self.rate_hz == "max" else 1 / self.rate_hz

    @property
    def line(self) -> str:
        """Describe the line's settings, as in `9600 8N1`."""
        return "TCP" if self.networked else f"{self.baud} {self.data_bits}{self.parity}{self.stop_bits}"
