"""`/api/v1/quality`, `/export` and `/verification` for the quality manager, and `/earlier-attempts`."""

from datetime import UTC, datetime
from typing import Annotated

from fastapi import APIRouter, Query, Request
from pydantic import Field
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response
from typing_extensions import TypedDict

from ....config.notices import InputError
from ....config.schema import Section
from ...documents import AttemptJson
from ...procedures import catalog
from ...records.figures import FiguresJson, figures
from ...station.retests import earlier_attempts
from ..permissions import READERS, REVIEWERS
from ..responses import Json, decode
from ..site import Site
from ..verifier import FolderCheckJson, Verifier
from ..worker import make_export
from .common import SAME_ORIGIN, TEXT, TheSite, TheWorker, gives, takes
from .filters import Filters, refuse_unknown
from .tests import OVERLOADED

router = APIRouter(tags=["quality"])

_NEAR_END_DAYS = 60
_MOST_EXPORTED = 100_000  # the table is made in memory
_CSV = gives("A row for each quantity of each test, oldest first, as `sootline export` writes.", {"text/csv": TEXT})
_Name = Annotated[str | None, Query(max_length=200, description="The whole of it. Spaces and case do not count.")]


class AttemptsJson(TypedDict):
    """What a test that began now would list."""

    earlier_attempts: list[AttemptJson]


class EndingCertificateJson(TypedDict):
    """A calibration certificate that has ended, or will within 60 days."""

    lane: str
    instrument: str
    certificate: str | None
    valid_until: str
    days_left: int
    """It is negative once the certificate has expired."""


class QualityJson(FiguresJson):
    """The figures of the tests that fit the filters, and the certificates of the lanes as they are now."""

    certificates: list[EndingCertificateJson]
    """The one that ends first comes first."""


class CheckOrder(Section):
    replays: bool = Field(True, description="Also judge each test again from its bytes, which is far slower.")


@router.get("/earlier-attempts", dependencies=[READERS], response_description="The attempts, oldest first.")
def get_earlier_attempts(
    request: Request,
    site: TheSite,
    procedure: Annotated[str, Query(max_length=200, description="The name of a procedure.")],
    vehicle: _Name = None,
    vin: _Name = None,
) -> Json[AttemptsJson]:
    """List the tests of this plate or VIN in the last 30 days, aborted and annulled ones too."""
    refuse_unknown(request, {"procedure", "vehicle", "vin"})
    catalog.definition(procedure)
    return Json({"earlier_attempts": earlier_attempts(site.archive, procedure, vehicle, vin, datetime.now(UTC))})


@router.get("/quality", dependencies=[REVIEWERS], response_description="The figures.")
def get_quality(
    request: Request,
    site: TheSite,
    query: Filters,
    simulated: Annotated[bool, Query(description="Count the tests on simulators too.")] = False,
) -> Json[QualityJson]:
    """Count the tests by operator, lane and month. Checks of instruments are left out."""
    refuse_unknown(request, {"simulated"}, filters=True)
    checks = [name for name, each in catalog.definitions().items() if each.checks_instrument]
    counted = figures(site.archive.index, query, simulated=simulated, but=checks)
    return Json({**counted, "certificates": _ending_certificates(site)})


@router.get("/export", dependencies=[REVIEWERS], response_class=Response, responses=_CSV | OVERLOADED)
async def get_export(request: Request, site: TheSite, worker: TheWorker, query: Filters) -> Response:
    """Get the results of up to 100,000 tests as CSV, with their corrections applied."""
    refuse_unknown(request, set(), filters=True)
    page = await run_in_threadpool(site.archive.search, query, limit=1)
    if page.total > _MOST_EXPORTED:
        raise InputError(
            f"{page.total} tests fit, and this route exports {_MOST_EXPORTED}."
            " Choose a shorter period, or run `sootline export`."
        )
    headers = {"Content-Disposition": 'attachment; filename="tests.csv"'}
    return Response(await worker.run(make_export, site.archive.folder, query), 200, headers, "text/csv")


@router.post(
    "/verification",
    dependencies=[REVIEWERS],
    responses=SAME_ORIGIN,
    response_description="The verification that is running.",
    openapi_extra=takes(CheckOrder, required=False),
)
async def start_verification(request: Request) -> Json[FolderCheckJson]:
    """Begin to verify the whole data folder, unless that is running. It changes no record."""
    verifier: Verifier = request.app.state.verifier
    verifier.start(replays=decode(await request.body()).validate(CheckOrder).replays)
    return Json(verifier.latest)


@router.get("/verification", dependencies=[REVIEWERS], response_description="The latest verification.")
async def get_folder_verification(request: Request) -> Json[FolderCheckJson]:
    """Follow the verification of the whole data folder."""
    verifier: Verifier = request.app.state.verifier
    return Json(verifier.latest)


def _ending_certificates(site: Site) -> list[EndingCertificateJson]:
    today = datetime.now(UTC).date()
    found: list[EndingCertificateJson] = [
        {
            "lane": lane.name,
            "instrument": name,
            "certificate": instrument.facts.calibration.certificate,
            "valid_until": until.isoformat(),
            "days_left": (until - today).days,
        }
        for lane in site.lanes.values()
        for name, instrument in lane.station.instruments.items()
        if (until := instrument.facts.calibration.valid_until) and (until - today).days <= _NEAR_END_DAYS
    ]
    return sorted(found, key=lambda each: each["days_left"])
