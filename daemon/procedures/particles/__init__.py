"""The number of particles in a diesel's exhaust at idle, per cm³. docs/particles.md describes the test."""

from typing import Annotated

from pydantic import Field

from ..definition import Cue, Definition, Prompt, Role, Trace, Typed
from ..option_groups import GivenLimit, IdleRpm, InForm, OptionGroup, Overriding

COUNT = "pn_per_cm3"
COUNTER = "counter"


class ParticlesOptions(OptionGroup):
    limit: GivenLimit = None
    idle_rpm: IdleRpm = None
    low_count_checked: Annotated[bool, InForm(recalled=False), Overriding()] = Field(
        False,
        description="Accept a count like the room's, or zero: the inspector has checked the probe and the counter.",
    )


DEFINITION = Definition(
    default_profile="de-au-particles",
    profile=f"{__name__}.profile:ParticlesProfile",
    start=f"{__name__}.machine:ParticlesTest",
    needs=[COUNTER],
    uses=["tachometer"],
    limit_slip=f"{__name__}.limits:limit_slip",
    limit=f"{__name__}.limits:limit_for",
    options=ParticlesOptions,
    result=f"{__name__}.documents:ParticlesResultJson",
    roles=[Role(COUNTER, reads=[COUNT], certified=[COUNT], option="particle_counter")],
    typed=Typed("each phase's count per cm³, as 250000 or 2.5e5", f"{__name__}.entered:EnteredParticles"),
    trace=Trace(needs=[[COUNT]], judged=["rpm"], start=f"{__name__}.traced:TracedParticles"),
    prompts={
        "probe_to_room": Prompt(80),
        "count_room": Prompt(81),
        "let_settle": Prompt(82, off_pedal=True),
        "raise_speed": Prompt(83, Cue.GO),
        "back_to_idle": Prompt(84, Cue.STOP),
        "count_exhaust": Prompt(85, off_pedal=True),
    },
    shown=[COUNT, "rpm"],
    pages="sootline.daemon.reports.procedures.particles:PAGES",
    scene="sootline.simulators.scenes.particles",
    plc_unit=1000,
    rank=5,
)
