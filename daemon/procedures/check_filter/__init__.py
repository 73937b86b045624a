"""The check of a smoke meter with a filter of known absorption."""

from ..definition import Definition, Prompt

DEFINITION = Definition(
    "check-filter",
    f"{__name__}.machine:FilterProfile",
    f"{__name__}.machine:FilterCheck",
    needs=["smoke"],
    prompts={
        "clean_air": Prompt(5),
        "zeroing": Prompt(6),
        "zero_check": Prompt(7),
        "filter_in": Prompt(13),
        "filter_read": Prompt(14),
    },
    shown=["k", "n"],
    pages="sootline.daemon.reports.procedures.check_filter:PAGES",
    scene="sootline.simulators.scenes.check_filter",
    checks_instrument=True,
    result=f"{__name__}.documents:FilterResultJson",
)
