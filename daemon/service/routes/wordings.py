"""`/api/v1/wordings`: results and units as the reports write them, so that no screen has to parse a result."""

from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, Query
from typing_extensions import TypedDict

from ....config import messages
from ....config.quantities import QUANTITIES
from ...documents import ResultJson
from ...reports.wording import Words
from ..permissions import READERS
from ..responses import Json
from .common import Language, TheSite

router = APIRouter(prefix="/wordings", tags=["messages"])


class WordedTestJson(TypedDict):
    """The values of one finished test, in one language."""

    statements: list[str]
    """Its `result`, or each of its `results`, as in `K = (0,415 ± 0,081) м⁻¹`."""
    amounts: dict[str, str]
    """Each of its values and budgets without the symbol, by its stored `text`."""


class WordingsJson(TypedDict):
    """What a screen needs in order to show results in one language."""

    units: dict[str, str]
    """How each known unit is written, by its spelling in documents."""
    tests: dict[str, WordedTestJson]
    """By id. A test that is unknown, running or unreadable is left out."""


@router.get("", dependencies=[READERS], response_description="The units, and the values of the tests that were named.")
def get_wordings(
    site: TheSite,
    language: Language,
    test: Annotated[list[str] | None, Query(max_length=100, description="A test's id. It may be repeated.")] = None,
) -> Json[WordingsJson]:
    """Write units and results in a language, just as the reports do."""
    words = Words(language)
    units = {text for code, text in messages.catalogue(messages.ENGLISH).items() if code.startswith("unit.")}
    units |= {each.unit for each in QUANTITIES.values()}
    tests = {}
    for test_id in test or ():
        with suppress(Exception):  # an edited recording can hold anything, and must not hide the other tests
            if result := site.result(test_id):
                tests[test_id] = _worded(result, words)
    return Json({"units": {unit: words.unit(unit) for unit in sorted(units)}, "tests": tests})


def _worded(document: ResultJson, words: Words) -> WordedTestJson:
    results = [document["result"]] if document["result"] else list(document.get("results", {}).values())
    of_points = [each for point in document.get("points", ()) for each in point["results"].values()]
    return {
        "statements": [words.statement(each) for each in results],
        "amounts": {
            each["text"]: words.statement(each).removeprefix(f"{words.symbol(each)} ").removeprefix("= ")
            for each in (*results, *document["budgets"].values(), *of_points)
        },
    }
