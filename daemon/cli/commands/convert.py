"""`sootline convert`"""

from typing import Annotated

import typer

from ...metrology.opacity import STANDARD_PATH_M
from ...metrology.scales import Method, Scale, convert
from ...reports.sums import conversion_answer
from ..judging import JsonOption
from ..sums import finite, number_option, show
from . import NEGATIVE_NUMBERS

CONTEXT = NEGATIVE_NUMBERS


def command(
    value: Annotated[float, typer.Argument(parser=finite, help="K in 1/m, N in %, soot in mg/m³.")],
    source: Annotated[Scale, typer.Option("--from", case_sensitive=False, help="The value's scale.")],
    target: Annotated[Scale, typer.Option("--to", case_sensitive=False, help="The scale wanted.")],
    method: Annotated[Method, typer.Option(case_sensitive=False, help="For Bosch and soot.")] = Method.TABLE,
    uncertainty: Annotated[
        float | None, number_option("The value's, standard or expanded; the result's is of the same kind.")
    ] = None,
    path_length: Annotated[float, number_option("The optical path of N, in metres.")] = STANDARD_PATH_M,
    to_path_length: Annotated[float | None, number_option("The path of the resulting N, if it is another.")] = None,
    json: JsonOption = False,
) -> None:
    """Convert between smoke scales, or between optical paths."""
    conversion = convert(value, source, target, method, path_length, to_path_length)
    show(conversion_answer(conversion, uncertainty), json)
