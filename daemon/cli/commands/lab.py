"""`sootline lab`"""

from pathlib import Path
from typing import Annotated

import typer

from ....config.notices import InputError
from ...metrology import anova as variance
from ...metrology import characteristics, dynamics, least_squares, outliers, recalibration
from ...metrology.coverage import COVERAGE_PROBABILITY
from ...metrology.errors import located
from ...metrology.outliers import SIGNIFICANCE
from ...records.tables.vocabulary import QUANTITIES
from ...records.traces import read_trace
from ...reports import sums
from ..judging import JsonOption
from ..sums import columns_of, finite, number_option, numbers_in, show
from . import NEGATIVE_NUMBERS, Command, Group

command = typer.Typer(
    cls=Group,
    no_args_is_help=True,
    help="The laboratory's other sums: outliers, variance, least squares, intervals, dynamics.",
)

_Significance = Annotated[float, number_option("The test's significance level.")]
_Probability = Annotated[float, number_option("The coverage probability.")]
_Table = Annotated[Path | None, typer.Option(metavar="CSV", help="Take the readings from this table.")]


@command.command(cls=Command, context_settings=NEGATIVE_NUMBERS)
def grubbs(
    values: Annotated[list[str], typer.Argument(help="The readings; with --table, the heading of their column.")],
    table: _Table = None,
    significance: _Significance = SIGNIFICANCE,
    json: JsonOption = False,
) -> None:
    """Reject outliers by Grubbs' one-sided test."""
    text = " ".join(values)
    readings = columns_of(table, [text])[0] if table else numbers_in(text)
    show(sums.grubbs_answer(outliers.grubbs(readings, significance)), json)


@command.command(cls=Command, context_settings=NEGATIVE_NUMBERS)
def anova(
    groups: Annotated[
        list[str],
        typer.Argument(
            help="Each group's readings in quotes, as \"5.1 5.3 5.2\"; with --table, the columns' headings."
        ),
    ],
    table: _Table = None,
    size: Annotated[
        int | None, typer.Option(min=2, max=10**9, help='Groups of this many readings, each given as "MEAN DEVIATION".')
    ] = None,
    significance: _Significance = SIGNIFICANCE,
    json: JsonOption = False,
) -> None:
    """Find the uncertainty of the mean of groups of readings, by one-way analysis of variance."""
    samples = []
    for index, numbers in enumerate(columns_of(table, groups, ragged=True) if table else map(numbers_in, groups), 1):
        if size is not None and len(numbers) != 2:
            raise InputError(f'group {index}: with --size, give a mean and a standard deviation, as in "172 60".')
        with located(f"group {index}"):
            samples.append(variance.Sample(numbers[0], numbers[1], size) if size else variance.Sample.of(numbers))
    show(sums.anova_answer(variance.anova(samples, significance)), json)


@command.command("least-squares", cls=Command, context_settings=NEGATIVE_NUMBERS)
def joint(
    equations: Annotated[list[str], typer.Argument(help='Each linear in its unknowns, as "m1 + m2 = 6.08".')],
    probability: _Probability = COVERAGE_PROBABILITY,
    json: JsonOption = False,
) -> None:
    """Solve joint measurements by least squares."""
    observed = []
    for equation in equations:
        formula, sign, value = equation.partition("=")
        if not sign:
            raise InputError(f'`{equation}` is no equation. Write each in quotes, as in "m1 + m2 = 6.08".')
        observed.append((formula, finite(value)))
    show(sums.fit_answer(least_squares.fit_equations(observed), probability), json)


@command.command(cls=Command)
def line(
    x: Annotated[str, typer.Option(help='The reference values in quotes, as "1 2 3"; with --table, their heading.')],
    y: Annotated[str, typer.Option(help="The values observed, likewise.")],
    table: _Table = None,
    origin: Annotated[float, number_option("The x at which the intercept is taken.")] = 0.0,
    at: Annotated[float | None, number_option("Give the line's y at this x.")] = None,
    reading: Annotated[float | None, number_option("Give the x behind one new reading of y.")] = None,
    probability: _Probability = COVERAGE_PROBABILITY,
    json: JsonOption = False,
) -> None:
    """Fit a calibration line, y = intercept + slope (x - origin)."""
    xs, ys = columns_of(table, [x, y]) if table else map(numbers_in, (x, y))
    fit = least_squares.fit_line(xs, ys, origin)
    found = [] if at is None else [fit.y_at(at, probability)]
    found += [] if reading is None else [fit.x_behind(reading, probability)]
    show(sums.fit_answer(fit, probability, found), json)


@command.command(cls=Command)
def errors(
    random_error: Annotated[
        float | None, number_option("S: the standard deviation of the result's random error.")
    ] = None,
    systematic_bounds: Annotated[float | None, number_option("Θ: the bounds of the systematic error.")] = None,
    type_a: Annotated[float | None, number_option("For the way back: the type A standard uncertainty.")] = None,
    type_b: Annotated[float | None, number_option("For the way back: the type B standard uncertainty.")] = None,
    probability: Annotated[float, number_option("That of the bounds: 0.95 or 0.99.")] = 0.95,
    readings: Annotated[
        int | None, typer.Option(max=10**9, help="How many readings gave S. Default: very many.")
    ] = None,
    json: JsonOption = False,
) -> None:
    """Turn the error characteristics of an older certificate into uncertainty, or back."""
    forward = random_error is not None or systematic_bounds is not None
    if forward == (type_a is not None or type_b is not None):
        raise InputError("give either --random-error and --systematic-bounds, or --type-a and --type-b.")
    if forward:
        accuracy = characteristics.from_errors(random_error or 0.0, systematic_bounds or 0.0, probability, readings)
    else:
        accuracy = characteristics.to_errors(type_a or 0.0, type_b or 0.0, probability, readings)
    show(sums.accuracy_answer(accuracy), json)


@command.command("recalibration", cls=Command)
def interval(
    months: Annotated[float, number_option("The time in service.")],
    stated: Annotated[float, number_option("The expanded uncertainty stated at calibration.")],
    in_service: Annotated[float, number_option("The expanded uncertainty acceptable in service.")],
    type_a: Annotated[float, number_option("The largest type A standard uncertainty.")],
    stated_factor: Annotated[float, number_option("The coverage factor at P.")] = recalibration.STATED_FACTOR,
    service_factor: Annotated[float, number_option("The coverage factor at 2P - 1.")] = recalibration.SERVICE_FACTOR,
    json: JsonOption = False,
) -> None:
    """Find the interval to the next calibration."""
    found = recalibration.recalibration_interval(months, stated, in_service, type_a, stated_factor, service_factor)
    show(sums.recalibration_answer(found), json)


@command.command(cls=Command)
def dynamic(
    trace: Annotated[Path, typer.Argument(help="A trace file: a column of time, and one of the quantity.")],
    quantity: Annotated[str, typer.Option(help="The trace's quantity, or the heading of another column.")] = "k",
    response_time: Annotated[float | None, number_option("Of a first-order meter: seconds to 90 % of a step.")] = None,
    tolerance: Annotated[
        float | None, number_option("Of the response time, in seconds: gives the peak's change.")
    ] = None,
    numerator: Annotated[str, typer.Option(help="Of H(s), like --denominator.")] = "1",
    denominator: Annotated[
        str | None, typer.Option(help='Of any other H(s): its coefficients, highest power first, as "0.04 0.3 1".')
    ] = None,
    json: JsonOption = False,
) -> None:
    """Find the uncertainty that a meter's lag adds to a record."""
    if (response_time is None) == (denominator is None):
        raise InputError("describe the meter with either --response-time or --denominator.")
    if tolerance is not None and response_time is None:
        raise InputError("--tolerance is that of --response-time. Give both.")
    if response_time is not None and response_time <= 0:
        raise InputError("--response-time must be above 0.")
    name, columns = (quantity.lower(), {}) if quantity.lower() in QUANTITIES else ("signal", {"signal": quantity})
    record = [(time_s, row[name]) for time_s, row in read_trace(trace, columns) if name in row]
    if not record:
        raise InputError(f"{trace}: no column holds `{quantity}`. Name another with --quantity.")
    lag = numbers_in(denominator or "") if response_time is None else [dynamics.time_constant(response_time), 1.0]
    with located(str(trace)):
        u = dynamics.dynamic_uncertainty(record, numbers_in(numerator), lag)
        change = None if tolerance is None else dynamics.peak_change(record, response_time or 0.0, tolerance)
    show(sums.dynamic_answer(record, u, change), json)
