"""`/api/v1/tests/{id}/measurements`: a test's tables and curves, as its procedure's renderer lays them out."""

from typing import Annotated, Literal

from fastapi import APIRouter, Path
from typing_extensions import TypedDict

from ....config.notices import InputError
from ...reports.model import Block, Facts, Paragraph, Table, Tone
from ...reports.procedures import pages_for
from ...reports.procedures.base import CurveJson
from ...reports.wording import Words
from ..permissions import READERS
from ..refusals import Cause, Refusal
from ..responses import Json
from .common import Language, TheSite, refusals

router = APIRouter(prefix="/tests", tags=["tests"])


class ColumnJson(TypedDict):
    """One column of a table."""

    heading: str
    numeric: bool
    optional: bool
    """Whether a narrow screen may leave it out."""


class RowJson(TypedDict):
    """One row of a table, with each cell as text."""

    cells: list[str]
    tone: Tone
    remark: str
    """A sentence below the row, such as why an attempt is void."""


class BlockJson(TypedDict):
    """A table; or facts, each a row of a label and a value; or a paragraph, which is one row of one cell."""

    kind: Literal["table", "facts", "paragraph"]
    columns: list[ColumnJson]
    rows: list[RowJson]


class MeasurementsJson(TypedDict):
    """What a test measured, with every word and number written as in its report."""

    blocks: list[BlockJson]
    curves: list[CurveJson]


@router.get(
    "/{test_id}/measurements",
    dependencies=[READERS],
    responses=refusals({404: "There is no such finished test (`not_found`)."}),
    response_description="The tables and the curves.",
)
def get_measurements(
    test_id: Annotated[str, Path(description="The `id` of a finished test.")], site: TheSite, language: Language
) -> Json[MeasurementsJson]:
    """Get a finished test's measurements, laid out for a screen."""
    if (result := site.result(test_id)) is None:
        raise Refusal(Cause.NOT_FOUND, f"There is no finished test `{test_id:.80}`. GET /api/v1/tests lists them.")
    if "method" not in result or not result["procedure"]:  # a crash cut it short
        return Json({"blocks": [], "curves": []})
    words = Words(language)
    try:
        pages = pages_for(result["procedure"])
        blocks = [each for block in pages.overview(result, words) if (each := _block(block))]
        return Json({"blocks": blocks, "curves": pages.curves(result, words)})
    except (LookupError, TypeError, ValueError, AttributeError):  # an edited recording can hold anything
        raise InputError(f"the result of test {test_id} cannot be laid out. Check it with `sootline verify`.") from None


def _block(block: Block) -> BlockJson | None:
    if isinstance(block, Table):
        columns = [ColumnJson(heading=one.heading, numeric=one.numeric, optional=one.optional) for one in block.columns]
        rows = [RowJson(cells=list(row.cells), tone=row.tone, remark=row.remark) for row in block.rows]
        return {"kind": "table", "columns": columns, "rows": rows}
    if isinstance(block, Facts):
        rows = [RowJson(cells=[fact.label, fact.value], tone=fact.tone, remark="") for fact in block.facts]
        return {"kind": "facts", "columns": [], "rows": rows}
    if isinstance(block, Paragraph):
        return {"kind": "paragraph", "columns": [], "rows": [RowJson(cells=[block.text], tone=block.tone, remark="")]}
    return None
