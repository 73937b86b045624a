"""The check of a smoke meter with a filter of known absorption."""

from ..definition import Check, Definition, Prompt, Typed

DEFINITION = Definition(
    "check-filter",
    f"{__name__}.profile:FilterProfile",
    f"{__name__}.machine:FilterCheck",
    needs=["smoke"],
    typed=Typed("K (1.68) or N (51.4%)", f"{__name__}.entered:EnteredFilterCheck"),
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
    check=Check(
        "filter",
        role="smoke",
        reference="filter_per_m",
        quantity="k",
        most=10,
        least=0.5,  # ours: ten times the tolerance, so that a span that is a tenth off still shows
        tolerances=("within_per_m", "zero_within_per_m", "steady_within_per_m"),
    ),
    result=f"{__name__}.documents:FilterResultJson",
)
