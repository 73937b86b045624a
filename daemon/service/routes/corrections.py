"""`/api/v1/tests/{id}/amend`, `/annul` and `/approve`, the file that holds those records, and the certificate."""

import json
from collections.abc import Mapping
from typing import Annotated, Any, Literal
from urllib.parse import quote

from fastapi import APIRouter, Query, Request
from pydantic import Field, create_model
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response
from typing_extensions import TypedDict

from ....config.notices import Notice
from ....config.schema import Section
from ...people.roles import Caller
from ...procedures import catalog
from ...procedures.options import Options, with_every_option
from ...records.corrections import PARTICULARS, corrections_path, standing_result
from ...reports.certificate import MOST_TESTS
from ...reports.formats import MEDIA_TYPES
from ...station.correcting import LONGEST_NAME, LONGEST_REASON, addable, takes_amendments
from ..pages import REPORT_POLICY
from ..permissions import OPERATORS, READERS, SUPERVISORS, TheCaller
from ..refusals import Cause, Refusal
from ..replies import TestJson
from ..responses import Json, decode
from ..site import Site
from ..worker import Worker, make_certificate, make_correction
from .common import SAME_ORIGIN, TEXT, Language, TheSite, TheWorker, gives, refusals, takes
from .tests import NOT_OVER, OVERLOADED, REPORT, TestId, describe_test, finished_recording

router = APIRouter(prefix="/tests", tags=["corrections"])

_REFUSALS = NOT_OVER | SAME_ORIGIN | OVERLOADED | refusals({507: "The record cannot be written (`disk_full`)."})
_STANDING = "The test, with its result as it now stands."
_FILE = gives(
    "The file, in JSON Lines: each correction, and its seal. It may be empty.", {"application/x-ndjson": TEXT}
)


class Approval(Section):
    by: str | None = Field(None, max_length=LONGEST_NAME, description="Who does this. A signed-in user's name wins.")
    reason: str | None = Field(None, max_length=LONGEST_REASON, description="A remark, which the report shows.")
    seen: int | None = Field(
        None, ge=0, description="The number of `corrections` that you saw. If it has changed, nothing is sealed."
    )


class Annulment(Approval):
    reason: str = Field(max_length=LONGEST_REASON, description="Why. The report shows it.")


def _amendment_model() -> type[Annulment]:
    """Add the particulars, and each option that some installed procedure lets be added later."""
    keys = {*PARTICULARS, *(key for each in catalog.definitions().values() for key in each.added_later)}
    offered = (each for each in with_every_option(Options).described() if each.key in keys)
    fields: dict[str, Any] = {each.attribute: (each.field.annotation, each.field) for each in offered}
    return create_model("Amendment", __base__=Annulment, **fields)


Amendment = _amendment_model()


class AmendableJson(TypedDict):
    """What an amendment of this test may give."""

    particulars: list[str]
    """The options that may be changed."""
    missing: list[str]
    """The options that may be added, after which the test is judged again."""


@router.get("/{test_id}/amendable", dependencies=[READERS], responses=NOT_OVER, response_description="The options.")
async def get_amendable(test_id: TestId, site: TheSite) -> Json[AmendableJson]:
    """Tell what an amendment of this test may give. An annulled test, or a check, takes nothing."""
    path = await finished_recording(site, test_id)
    result = await run_in_threadpool(standing_result, path)
    if result.get("annulled") or not takes_amendments(result):
        return Json({"particulars": [], "missing": []})
    return Json({"particulars": list(PARTICULARS), "missing": await run_in_threadpool(addable, path, result)})


@router.post(
    "/{test_id}/amend",
    dependencies=[OPERATORS],
    responses=_REFUSALS,
    response_description=_STANDING,
    openapi_extra=takes(Amendment),
)
async def amend_test(
    test_id: TestId, request: Request, site: TheSite, worker: TheWorker, caller: TheCaller, language: Language
) -> Json[TestJson]:
    """Correct a particular, or add an option that was missing. No measured value can be amended."""
    body = decode(await request.body()).validate(Amendment)
    values = body.model_dump(mode="json", by_alias=True, exclude_defaults=True, exclude=set(Approval.model_fields))
    await _correct("amend", test_id, body, {"values": values}, site, worker, caller)
    return Json(await describe_test(site, test_id, language))


@router.post(
    "/{test_id}/annul",
    dependencies=[SUPERVISORS],
    responses=_REFUSALS,
    response_description=_STANDING,
    openapi_extra=takes(Annulment),
)
async def annul_test(
    test_id: TestId, request: Request, site: TheSite, worker: TheWorker, caller: TheCaller, language: Language
) -> Json[TestJson]:
    """Withdraw a test for good. It stays in the archive, with `annulled`."""
    await _correct("annul", test_id, decode(await request.body()).validate(Annulment), {}, site, worker, caller)
    return Json(await describe_test(site, test_id, language))


@router.post(
    "/{test_id}/approve",
    dependencies=[SUPERVISORS],
    responses=_REFUSALS,
    response_description=_STANDING,
    openapi_extra=takes(Approval, required=False),
)
async def approve_test(
    test_id: TestId, request: Request, site: TheSite, worker: TheWorker, caller: TheCaller, language: Language
) -> Json[TestJson]:
    """Authorise a test as it stands. A later amendment needs a new approval."""
    await _correct("approve", test_id, decode(await request.body()).validate(Approval), {}, site, worker, caller)
    return Json(await describe_test(site, test_id, language))


@router.get("/{test_id}/corrections", dependencies=[READERS], response_class=Response, responses=_FILE | NOT_OVER)
async def get_corrections(test_id: TestId, site: TheSite) -> Response:
    """Get the sealed corrections, byte for byte. Keep the file beside the recording, under its own name."""
    path = corrections_path(await finished_recording(site, test_id))
    content = await run_in_threadpool(lambda: path.read_bytes() if path.exists() else b"")
    headers = {"Content-Disposition": f'attachment; filename="{quote(path.name)}"'}
    return Response(content, 200, headers, "application/x-ndjson")


@router.get(
    "/{test_id}/certificate", dependencies=[READERS], response_class=Response, responses=REPORT | NOT_OVER | OVERLOADED
)
async def get_certificate(
    test_id: TestId,
    site: TheSite,
    worker: TheWorker,
    language: Language,
    also: Annotated[
        list[str] | None,
        Query(max_length=MOST_TESTS - 1, description="The id of another test of this vehicle. It may be repeated."),
    ] = None,
    format: Literal["pdf", "html"] = "pdf",
) -> Response:
    """Get the customer's certificate: one vehicle's tests on one page."""
    paths = [await finished_recording(site, each) for each in (test_id, *(also or ()))]
    headers = {"Content-Disposition": f'inline; filename="certificate-{quote(paths[0].stem)}.{format}"'}
    headers["Content-Security-Policy"] = REPORT_POLICY if format == "html" else "frame-ancestors 'none'"
    return Response(await worker.run(make_certificate, paths, format, language), 200, headers, MEDIA_TYPES[format])


async def _correct(
    act: str, test_id: str, body: Approval, more: Mapping[str, Any], site: Site, worker: Worker, caller: Caller
) -> None:
    """The worker does it, since a test is replayed before it is corrected."""
    path = await finished_recording(site, test_id)
    given = {
        "by": caller.acting_name(body.by) or "",
        "reason": body.reason,
        "seen": body.seen,
        "caller": caller,
        **more,
    }
    if refusal := json.loads(await worker.run(make_correction, act, site.archive.folder, path, given)):
        reasons = [Notice(each["code"], **each["params"]) for each in refusal["reasons"]]
        raise Refusal(Cause(refusal["code"]), refusal["detail"], reasons)
    await run_in_threadpool(site.note_correction, test_id)
