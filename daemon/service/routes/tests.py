"""`/api/v1/tests`"""

import asyncio
import time
from pathlib import Path
from typing import Annotated, Any, Literal
from urllib.parse import quote

from fastapi import APIRouter, Query, Request
from fastapi import Path as PathParameter
from pydantic import Field, SecretStr
from starlette.concurrency import run_in_threadpool
from starlette.responses import FileResponse, Response

from ....config import messages
from ....config.notices import NoticeJson
from ....config.schema import Section
from ...documents import HeaderJson
from ...people.roles import Caller, Proof
from ...reports.formats import MEDIA_TYPES
from ...station.admission import Warrant
from ...station.lane import LiveTest
from ...station.verification import FindingJson, verification_document
from ..openapi import reference
from ..pages import REPORT_POLICY
from ..permissions import OPERATORS, READERS, TheCaller, TheSignIns, address_of
from ..refusals import Cause, Refusal
from ..replies import AnsweredJson, PageJson, RefusedJson, TestJson, TraceJson
from ..responses import Json, decode
from ..site import Site
from ..worker import make_report, make_trace
from .common import SAME_ORIGIN, TEXT, Language, TheSite, TheWorker, gives, refusals, takes
from .filters import Filters, refuse_unknown

router = APIRouter(prefix="/tests", tags=["tests"])

_SEALED_WITHIN_S = 10.0
_NO_TEST = refusals({404: "There is no such test (`not_found`)."})
_OVER = _NO_TEST | SAME_ORIGIN | refusals({409: "The test has finished (`test_finished`)."})
_NO_OVERRIDE = refusals(
    {
        403: "An override is not allowed (`forbidden`, `wrong_password`), or another site's page asks (`bad_origin`).",
        429: "Too many wrong passwords were tried. `Retry-After` says how long to wait (`too_many_guesses`).",
    }
)
NOT_OVER = _NO_TEST | refusals({409: "The test is still running (`test_running`)."})
OVERLOADED = refusals({503: "Too many reports, traces and verifications are waiting (`overloaded`)."})
_LINES = {"application/x-ndjson": TEXT | {"x-parts": {"The first line": reference(HeaderJson)}}}
_RECORDING = {
    **gives("The file, in JSON Lines: the header, every event, the result and the seal.", _LINES),
    **gives(
        "The parts that a Range header asked for.", {"application/x-ndjson": TEXT, "multipart/byteranges": TEXT}, 206
    ),
    **gives(
        "The Host header (`bad_host`) or the Range header is at fault.",
        {"application/json": reference(RefusedJson), "text/plain": TEXT},
        400,
    ),
    **gives("The range lies outside the file.", {"text/plain": TEXT}, 416),
}
REPORT = gives("The report.", {"application/pdf": TEXT | {"contentMediaType": "application/pdf"}, "text/html": TEXT})

TestId = Annotated[str, PathParameter(description="The `id` that the start of the test gave.")]


class Answer(Section):
    state: str | None = Field(None, description="The view's `state`: answer only while that question is asked.")
    value: str | None = Field(None, max_length=100, description="The typed value, for a view with `asks_value`.")
    reason: str | None = Field(None, max_length=200, description="For a view with `override`: why it is allowed.")
    by: str | None = Field(None, max_length=200, description="Who allows it. Default: whoever is signed in.")
    password: SecretStr | None = Field(None, description="The password of `by`, at another person's screen.")


@router.get("", dependencies=[READERS], response_description="One page of the tests.")
def list_tests(
    request: Request,
    site: TheSite,
    query: Filters,
    limit: Annotated[int, Query(ge=1, le=1000, description="The most tests on one page.")] = 50,
    offset: Annotated[int, Query(ge=0, description="The number of tests to skip.")] = 0,
) -> Json[PageJson]:
    """List finished tests, newest first. A time with no zone is the station's local time."""
    refuse_unknown(request, {"limit", "offset"}, filters=True)
    page = site.archive.search(query, limit=limit, offset=offset)
    following = None
    if page.tests and offset + len(page.tests) < page.total:
        pinned = {} if offset else {"until": page.tests[0].started}  # so that new tests do not shift the pages
        following = f"{request.url.path}?{request.url.include_query_params(offset=offset + limit, **pinned).query}"
    return Json({"tests": [entry.as_json() for entry in page.tests], "total": page.total, "next": following})


@router.get("/{test_id}", dependencies=[READERS], responses=_NO_TEST, response_description="The test.")
async def get_test(test_id: TestId, site: TheSite, language: Language) -> Json[TestJson]:
    """Get a test: the operator's `view` while it runs, and its `result` once it has finished."""
    return Json(await describe_test(site, test_id, language))


@router.post(
    "/{test_id}/confirm",
    dependencies=[OPERATORS],
    responses=_OVER | _NO_OVERRIDE,
    response_description="Whether the answer was taken.",
    openapi_extra=takes(Answer, required=False),
)
async def confirm_test(
    test_id: TestId, request: Request, site: TheSite, caller: TheCaller, sign_ins: TheSignIns
) -> Json[AnsweredJson]:
    """Answer the question on the screen. `accepted` is false if none was being asked."""
    live = await _live(site, test_id)
    answer = decode(await request.body()).validate(Answer)
    if answer.value is not None:
        return Json({"id": test_id, "accepted": live.enter(answer.value, answer.state)})
    if answer.password is not None:
        user = await sign_ins.user_with(answer.by or "", answer.password.get_secret_value(), address_of(request))
        caller = Caller(user.name, user.role, Proof.PASSWORD)
    accepted = await run_in_threadpool(live.confirm, answer.state, Warrant(caller, answer.by, answer.reason))
    return Json({"id": test_id, "accepted": accepted})


@router.post("/{test_id}/abort", dependencies=[OPERATORS], responses=_OVER, response_description="The aborted test.")
async def abort_test(test_id: TestId, site: TheSite, language: Language) -> Json[TestJson]:
    """Abort the test. The answer comes when it is sealed and the lane is free."""
    accepted = (await _live(site, test_id)).abort()
    deadline = time.monotonic() + _SEALED_WITHIN_S
    while (run := site.run(test_id)) and run.result is None and time.monotonic() < deadline:
        await asyncio.sleep(0.02)
    if not accepted:
        raise _finished(test_id)
    return Json(await describe_test(site, test_id, language))


@router.get(
    "/{test_id}/trace",
    dependencies=[READERS],
    responses=NOT_OVER | OVERLOADED,
    response_description="The readings, by quantity.",
)
async def get_trace(test_id: TestId, site: TheSite, worker: TheWorker) -> Json[TraceJson]:
    """Get each quantity's `[time_s, value]` pairs; of a running test, those so far. A null value is a gap."""
    run = site.run(test_id)
    path = live.recording if (live := run and run.live) else await finished_recording(site, test_id)
    return Json(await worker.run(make_trace, path))


@router.get(
    "/{test_id}/recording", dependencies=[READERS], response_class=FileResponse, responses=_RECORDING | NOT_OVER
)
async def get_recording(test_id: TestId, site: TheSite) -> Response:
    """Get the sealed file, byte for byte, for `sootline verify` and `sootline replay`."""
    path = await finished_recording(site, test_id)
    return FileResponse(path, media_type="application/x-ndjson", filename=path.name)


@router.get(
    "/{test_id}/verification",
    dependencies=[READERS],
    responses=NOT_OVER | OVERLOADED,
    response_description="The finding.",
)
async def get_verification(test_id: TestId, site: TheSite, worker: TheWorker) -> Json[FindingJson]:
    """Verify the recording, as `sootline verify` does. Read `state`: an altered recording is answered with 200 too."""
    path = await finished_recording(site, test_id)
    keys = await run_in_threadpool(site.archive.public_keys)
    return Json(await worker.run(verification_document, path, keys))


@router.get(
    "/{test_id}/report", dependencies=[READERS], response_class=Response, responses=REPORT | NOT_OVER | OVERLOADED
)
async def get_report(
    test_id: TestId, site: TheSite, worker: TheWorker, language: Language, format: Literal["pdf", "html"] = "pdf"
) -> Response:
    """Get the test report, as a PDF or as one self-contained page."""
    path = await finished_recording(site, test_id)
    headers = {"Content-Disposition": f'inline; filename="{quote(path.stem)}.{format}"'}
    headers["Content-Security-Policy"] = REPORT_POLICY if format == "html" else "frame-ancestors 'none'"
    return Response(await worker.run(make_report, path, format, language), 200, headers, MEDIA_TYPES[format])


async def describe_test(site: Site, test_id: str, language: str) -> TestJson:
    if (run := site.run(test_id)) and (live := run.live):
        view = live.view(language)
        return {"id": test_id, "lane": run.plan.station.name, "state": "running", "view": view, "result": None}
    result = await run_in_threadpool(site.result, test_id)
    if result is None:
        raise _unknown(test_id)
    told = result if language == messages.ENGLISH else _in_language(result, language)
    return {"id": test_id, "lane": result.get("station"), "state": "finished", "view": None, "result": told}


def _in_language(part: Any, language: str) -> Any:
    """Copy a document, with every notice in it said in this language."""
    if not isinstance(part, dict):
        return [_in_language(each, language) for each in part] if isinstance(part, list) else part
    if "code" in part and "message" in part:
        notice: NoticeJson = {"code": part["code"], "message": part["message"], "params": part.get("params", {})}
        return part | {"message": messages.retell(notice, language)}
    return {key: _in_language(value, language) for key, value in part.items()}


async def _live(site: Site, test_id: str) -> LiveTest:
    run = site.run(test_id)
    if run and (live := run.live):
        return live
    entry = await run_in_threadpool(site.archive.find, test_id)
    raise _finished(test_id) if run or entry else _unknown(test_id)


async def finished_recording(site: Site, test_id: str) -> Path:
    if (run := site.run(test_id)) and run.result is None:
        raise Refusal(Cause.TEST_RUNNING, f"Test {test_id} is still running. Ask again when it has finished.")
    if entry := await run_in_threadpool(site.archive.find, test_id):
        return entry.recording
    raise _unknown(test_id)


def _unknown(test_id: str) -> Refusal:
    return Refusal(Cause.NOT_FOUND, f"There is no test `{test_id:.80}`. GET /api/v1/tests lists them.")


def _finished(test_id: str) -> Refusal:
    return Refusal(Cause.TEST_FINISHED, f"Test {test_id} has finished, and its verdict stands.")
