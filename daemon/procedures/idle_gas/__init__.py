"""CO and HC of a spark-ignition engine, at idle and at raised idle."""

from pydantic import Field

from ..definition import Cue, Definition, Prompt, Role, Trace, Typed
from ..option_groups import IdleRpm, LimitClass, OdometerKm, OptionGroup
from .mixture import exhaust_lambda


class IdleGasOptions(OptionGroup):
    limit_class: LimitClass = None
    cylinders: int | None = Field(None, ge=1, le=32, description="The number of cylinders.")
    odometer_km: OdometerKm = None
    idle_rpm: IdleRpm = None
    raised_rpm: float | None = Field(None, gt=0, description="The maker's raised idle speed.")
    carburettor: bool = Field(False, description="The engine has a carburettor.")


_READ = ["co_percent", "hc_ppm", "rpm", "co2_percent", "o2_percent"]

DEFINITION = Definition(
    "idle-co-hc",
    f"{__name__}.profile:IdleGasProfile",
    f"{__name__}.machine:IdleGasTest",
    needs=["gas"],
    uses=["tachometer"],
    options=IdleGasOptions,
    result=f"{__name__}.documents:IdleGasResultJson",
    limit=f"{__name__}.limits:first_limit",
    roles=[Role("gas", reads=["co_percent", "co_ppm"], certified=["co_percent", "hc_ppm"], option="gas_analyser")],
    typed=Typed("CO/HC", f"{__name__}.entered:EnteredGas"),
    trace=Trace(needs=[["co_percent"], ["hc_ppm"]], judged=_READ),
    prompts={
        "precondition": Prompt(50, Cue.HOLD),
        "to_idle": Prompt(51, Cue.STOP),
        "read_idle": Prompt(52),
        "to_raised": Prompt(53, Cue.GO),
        "read_raised": Prompt(54, Cue.HOLD),
    },
    shown=[*_READ, "exhaust_lambda"],
    derived={"exhaust_lambda": exhaust_lambda},
    pages="sootline.daemon.reports.procedures.idle_gas:PAGES",
    scene="sootline.simulators.scenes.idle_gas",
    rank=4,
)
