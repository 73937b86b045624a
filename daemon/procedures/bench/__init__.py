"""An engine on a test bench: operating points, and weighted cycles of them."""

from enum import StrEnum
from typing import Annotated

from pydantic import Field

from ..definition import Cue, Definition, Prompt, Trace
from ..option_groups import EngineKind, IdleRpm, InForm, OptionGroup, RatedRpm


class Stage(StrEnum):
    A = "a"
    B = "b"


class BenchOptions(OptionGroup):
    engine: EngineKind = None
    stage: Stage | None = Field(None, description="The stage whose limits apply.")
    rated_rpm: RatedRpm = None
    displacement_l: float | None = Field(None, gt=0, description="The engine's swept volume, in litres.")
    particulates: Annotated[float | None, InForm(recalled=False)] = Field(
        None, ge=0, description="Particulate mass from the filters, in g/kWh."
    )
    idle_rpm: IdleRpm = None
    intermediate_rpm: float | None = Field(None, gt=0, description="The engine's intermediate speed.")
    max_torque_nm: float | None = Field(None, gt=0, description="Full-load torque at intermediate speed.")
    rated_torque_nm: float | None = Field(None, gt=0, description="Full-load torque at rated speed.")


DEFINITION = Definition(
    "engine-bench",
    f"{__name__}.profile:BenchProfile",
    f"{__name__}.machine:BenchTest",
    needs=None,
    options=BenchOptions,
    limit=f"{__name__}.verdict:first_limit",
    result=f"{__name__}.documents:BenchResultJson",
    trace=Trace(needs=[], judged=None, start=f"{__name__}.table:TableOrTrace"),
    prompts={
        "engine_data": Prompt(70),
        "set_point": Prompt(71, Cue.GO),
        "hold_point": Prompt(72, Cue.HOLD),
        "type_value": Prompt(73),
    },
    shown=["torque_nm", "rpm", "fuel_kg_h", "co_ppm", "hc_ppm", "nox_ppm", "k"],
    pages="sootline.daemon.reports.procedures.bench:PAGES",
    scene="sootline.simulators.scenes.bench",
    added_later=["stage", "particulates"],
    rank=3,
)
