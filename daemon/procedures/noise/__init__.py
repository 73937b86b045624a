"""The noise of a stationary vehicle."""

from pydantic import Field

from ..definition import Cue, Definition, Prompt, Role, Trace, Typed
from ..option_groups import (
    Category,
    EngineKind,
    GivenLimit,
    GovernedRpm,
    OptionGroup,
    RatedRpm,
    RegisteredValue,
    TargetRpm,
)


class NoiseOptions(OptionGroup):
    rated_rpm: RatedRpm = None
    limit: GivenLimit = None
    registered_value: RegisteredValue = None
    target_rpm: TargetRpm = None
    engine: EngineKind = None
    category: Category = None
    governed_rpm: GovernedRpm = None
    positions: int = Field(1, ge=1, le=8, description="The number of microphone positions.")


DEFINITION = Definition(
    "un-r51-02",
    f"{__name__}.profile:NoiseProfile",
    f"{__name__}.machine:NoiseTest",
    needs=["sound"],
    uses=["tachometer"],
    stand_in_for_speed=["smoke"],
    limit_slip="sootline.daemon.procedures.limits:noise_slip",
    options=NoiseOptions,
    result=f"{__name__}.documents:NoiseResultJson",
    limit="sootline.daemon.procedures.chosen_limits:chosen_limit",
    roles=[Role("sound", reads=["level_db"], certified=["level"], option="sound_meter")],
    typed=Typed("dB", f"{__name__}.entered:EnteredNoise"),
    trace=Trace(needs=[["level_db"]], judged=["level_db", "rpm"], brief=True),
    prompts={
        "hold": Prompt(22, Cue.HOLD),
        "release": Prompt(23, Cue.STOP, off_pedal=True),
        "rest": Prompt(24, off_pedal=True),
        "meter_settings": Prompt(30),
        "calibrator_before": Prompt(31),
        "calibrator_on": Prompt(32),
        "calibrator_after": Prompt(33),
        "calibrator_again": Prompt(34),
        "background": Prompt(35),
        "microphone": Prompt(36),
        "start_engine": Prompt(37, off_pedal=True),
        "rev_up": Prompt(38, Cue.GO),
        "next_position": Prompt(39),
    },
    shown=["level_db", "rpm"],
    pages="sootline.daemon.reports.procedures.noise:PAGES",
    scene="sootline.simulators.scenes.noise",
    purge_cycles=0,
    rank=2,
)
