"""Smoke at free acceleration."""

from typing import Annotated

from ..definition import Cue, Definition, Prompt, Role, Trace, Typed
from ..option_groups import (
    AltitudeM,
    Automatic,
    Category,
    EngineKind,
    FirstRegistered,
    GivenLimit,
    GovernedRpm,
    IdleRpm,
    InForm,
    LimitClass,
    ModelYear,
    OptionGroup,
    PowerKw,
    RatedRpm,
    RegisteredValue,
    TargetRpm,
)


class SmokeOptions(OptionGroup):
    engine: Annotated[EngineKind, InForm(choices=("aspirated", "turbocharged"))] = None
    limit_class: LimitClass = None
    limit: GivenLimit = None
    registered_value: RegisteredValue = None
    first_registered: FirstRegistered = None
    model_year: ModelYear = None
    power_kw: PowerKw = None
    category: Category = None
    automatic: Automatic = False
    altitude_m: AltitudeM = None
    rated_rpm: RatedRpm = None
    governed_rpm: GovernedRpm = None
    idle_rpm: IdleRpm = None
    target_rpm: TargetRpm = None


DEFINITION = Definition(
    "dstu-4276",
    f"{__name__}.profile:SmokeProfile",
    f"{__name__}.machine:SmokeTest",
    needs=["smoke"],
    uses=["tachometer"],
    extras=["sound"],
    limit_slip=f"{__name__}.limits:limit_slip",
    limit_may_be_opacity=True,
    options=SmokeOptions,
    result=f"{__name__}.documents:SmokeResultJson",
    limit=f"{__name__}.limits:limit_for",
    roles=[Role("smoke", reads=["k", "n"], certified=["k", "n"], option="smoke_meter")],
    typed=Typed("K (0.43), N (16.88%) or both (0.43/16.88)", f"{__name__}.entered:EnteredSmoke"),
    trace=Trace(needs=[["k", "n"]], judged=["k", "n", "rpm", "oil_c", "coolant_c", "gas_c"], brief=True),
    prompts={
        "oil": Prompt(4, override=True),
        "clean_air": Prompt(5),
        "zeroing": Prompt(6),
        "zero_check": Prompt(7),
        "probe_out": Prompt(9),
        "zero_after": Prompt(10),
        "idle": Prompt(20, off_pedal=True),
        "press": Prompt(21, Cue.GO),
        "hold": Prompt(22, Cue.HOLD),
        "release": Prompt(23, Cue.STOP, off_pedal=True),
        "rest": Prompt(24, off_pedal=True),
    },
    shown=["k", "n", "rpm", "oil_c", "level_db"],
    pages="sootline.daemon.reports.procedures.smoke:PAGES",
    scene="sootline.simulators.scenes.smoke",
    purge_cycles=2,  # soot still blows out of the exhaust in these
    rank=1,
)
