"""`/api/v1/me`, `/sign-out`, `/log`, and a lane's `/policy`."""

from typing import Annotated

from fastapi import APIRouter, Query, Request
from typing_extensions import TypedDict

from ...documents import SignedInJson
from ...people.log import Logged
from ...people.log_pages import LogPageJson, log_page_document
from ..access import COOKIE
from ..orders import usable_procedures
from ..permissions import AUDITORS, READERS, TheCaller, TheSignIns, address_of
from ..responses import Json
from .common import SAME_ORIGIN, Language, TheSite, TheWorker, refusals
from .lanes import NO_LANE, LaneName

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


class PolicyJson(TypedDict):
    """What a lane's station file demands of every new test. With no `policy` there, it demands nothing."""

    profiles: dict[str, str]
    """The name of the default profile of each procedure."""
    require: list[str]
    """The options that a test must have. `limit` is also met by one that the vehicle's class or facts choose."""
    forbid: list[str]
    """Any of `typed_values`, `typed_limit`, `other_profiles` and `overrides`."""
    checks: dict[str, dict[str, int]]
    """The checks that the lane must keep up, as in `{"filter": {"every_days": 7}}`."""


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


@router.get(
    "/lanes/{name:path}/policy",
    dependencies=[READERS],
    responses=NO_LANE,
    response_description="The policy.",
)
async def get_policy(name: LaneName, site: TheSite) -> Json[PolicyJson]:
    """Get the lane's policy, so that a form can ask for what it requires and leave out what it forbids."""
    lane = site.lane(name)
    policy = lane.station.policy
    return Json(
        {
            "profiles": {each: lane.station.default_profile_name(each) for each in usable_procedures()},
            "require": [each.value for each in policy.require],
            "forbid": [each.value for each in policy.forbid],
            "checks": policy.checks.model_dump(exclude_none=True),
        }
    )
