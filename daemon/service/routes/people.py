"""`/api/v1/me`, `/sign-out` and `/log`."""

from typing import Annotated

from fastapi import APIRouter, Query, Request
from typing_extensions import TypedDict

from ...documents import SignedInJson
from ...people.log import Logged
from ...people.log_pages import LogPageJson, log_page_document
from ..access import COOKIE
from ..permissions import AUDITORS, READERS, TheCaller, TheSignIns, address_of
from ..responses import Json
from .common import SAME_ORIGIN, Language, TheSite, TheWorker, refusals

router = APIRouter(tags=["people"])

_Event = Annotated[str | None, Query(pattern=f"^({'|'.join(Logged)})$", description="Only entries of this kind.")]


class MeJson(SignedInJson):
    """Who the service takes the caller to be. Where it asks nobody to sign in, that is an `admin` with no name."""

    sign_in: bool
    """Whether the data folder has users, so that people must sign in and an override needs a supervisor."""
    has_log: bool
    """Whether the data folder keeps a sealed log."""


class SignedOutJson(TypedDict):
    """The browser's sign-in has ended. A token goes on working."""

    signed_out: bool


@router.get("/me", dependencies=[READERS], response_description="The caller.")
async def get_me(caller: TheCaller, site: TheSite, sign_ins: TheSignIns) -> Json[MeJson]:
    """Ask who is signed in, or whose token was sent, and with which role."""
    return Json({**caller.as_json(), "sign_in": sign_ins.needed(sign_ins.roster()), "has_log": site.log.begun})


@router.post("/sign-out", dependencies=[READERS], responses=SAME_ORIGIN, response_description="It has ended.")
async def sign_out(request: Request, sign_ins: TheSignIns) -> Json[SignedOutJson]:
    """End the sign-in whose cookie is sent. A test that is running goes on."""
    await sign_ins.close(request.cookies.get(sign_ins.cookie, ""), address_of(request))
    response: Json[SignedOutJson] = Json({"signed_out": True})
    for cookie in {COOKIE, sign_ins.cookie} & request.cookies.keys():
        response.delete_cookie(cookie)
    return response


@router.get(
    "/log",
    dependencies=[AUDITORS],
    responses=refusals({503: "Too many reports, traces and verifications are waiting (`overloaded`)."}),
    response_description="One page of the log.",
)
async def get_log(
    site: TheSite,
    worker: TheWorker,
    language: Language,
    limit: Annotated[int, Query(ge=1, le=1000, description="The most entries on one page.")] = 50,
    before: Annotated[int | None, Query(ge=1, description="Only entries with a lower number.")] = None,
    event: _Event = None,
    name: Annotated[str | None, Query(max_length=200, description="Any part of a user's or a token's name.")] = None,
) -> Json[LogPageJson]:
    """Read the sealed log of sign-ins, refusals, and changes of users or policy. It is checked each time."""
    return Json(await worker.run(log_page_document, site.archive.folder, language, limit, before, event, name))
