"""What a smoke test adds to the result document."""

from collections.abc import Sequence

from typing_extensions import ReadOnly, TypedDict

from ...documents import BandJson, HeldNotice, PeakCycleJson, ResultJson


class TimingsJson(TypedDict, total=False):
    rise_s: float
    pressed_s: float
    held_s: float
    """The time at governed speed."""
    rest_s: float | None


class SoundJson(TypedDict, total=False):
    level_db: float | None
    """The loudest sound level in the cycle, where the lane has a sound level meter."""
    level_overload: bool


class SmokeCycleJson(PeakCycleJson[HeldNotice], TimingsJson, SoundJson, total=False):
    """One free acceleration, whose peak is K in 1/m. A typed-in peak has no times and no speeds."""

    peak_n: float | None
    """The peak as an opacity, in %."""
    peak_standard_n: float
    """The peak as an opacity at the standard path, where the result is one."""
    peak_s: float | None
    held: bool
    """Whether the peak came from the meter's own peak hold."""
    saturated: bool
    press_s: float
    end_s: float
    idle_rpm: float | None
    top_rpm: float | None
    baseline: float
    """The smoke before the press, in 1/m."""


class SmokeChecksJson(TypedDict):
    """The oil's temperature at the start, and the meter's zero in 1/m. Null means that the check was not made."""

    oil_c: float | None
    zero_before: float | None
    zero_after: float | None


class OpacityJson(TypedDict):
    """How the result became an opacity in % at a standard path."""

    standard_path_m: float
    chosen_by: dict[str, object]
    """The vehicle's facts that chose that path."""
    meter_path_m: float
    """The path at which the meter's own opacities were taken to be."""
    air_density_kg_m3: float | None
    """Of the dry air. It is null where the result was not corrected for it."""
    density_factor: float
    """What K was multiplied by."""


class SmokeKeysJson(TypedDict, total=False):
    opacity: OpacityJson
    fast_pass: bool
    """It is present, and true, where one early peak is the result."""
    checks: SmokeChecksJson
    band: BandJson | None


class SmokeResultJson(ResultJson, SmokeKeysJson):
    """The result of a smoke test. One with typed-in peaks has no `checks`."""

    cycles: ReadOnly[Sequence[SmokeCycleJson]]
