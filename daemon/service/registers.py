"""A lane's block of Modbus registers. docs/integration.md is the PLC programmer's copy of this table.

Two rules keep one vehicle from the next:

- From the moment a start is written, taken or refused, the block shows no verdict of any test that began before it.
  The start's value comes back in `TICKET` only beside the test that it started.
- The settings (the limit and the rated speed) serve one start. Any start uses them up, be it taken, repeated or
  refused, and so does a test that begins by another interface, or an abort of a vehicle that never started.
"""

import asyncio
import struct
from collections.abc import Mapping, Sequence
from enum import IntEnum
from typing import Any

from ...config.documents import Document
from ...config.notices import InputError
from ..documents import value_at
from ..metrology.errors import MetrologyError
from ..people.roles import PLC
from ..procedures import catalog
from ..procedures.limits import LimitError
from ..procedures.options import Override
from ..records.listing import PLC_TICKET
from ..station.admission import PolicyError, Warrant
from ..station.lane import LiveTest
from .lanes import Run, ServedLane
from .orders import choose_profile, read_order
from .readiness import certificates_expired, checks_needed, out_of_order
from .refusals import Cause, Refusal
from .site import Site
from .status import live_values


class Register(IntEnum):
    # Written by the PLC.
    START = 0
    CONFIRM = 1
    ABORT = 2
    LIMIT = 3  # hundredths; 0: the profile's
    RATED_RPM = 4
    LIMIT_OPACITY = 5  # hundredths of a percent, in place of `LIMIT`
    # Read by it.
    HEARTBEAT = 10
    STATE = 11
    PROMPT = 12
    COUNTDOWN = 13  # tenths of a second
    TEST_COUNTER = 14
    TICKET = 15
    VERDICT = 16
    REFUSAL = 17
    VALID_CYCLES = 18
    NOT_READY_REASON = 19
    # Thousandths, in two registers each: signed, the high word first.
    RESULT = 20
    EXPANDED_UNCERTAINTY = 22
    LIMIT_APPLIED = 24
    K = 26
    N = 28
    RPM = 30
    OIL_C = 32
    LEVEL_DB = 34


class State(IntEnum):
    NOT_READY = 0
    READY = 1
    RUNNING = 2
    ASKING = 3


WRITABLE, SIZE = 6, 40
NO_VALUE = 2**31 - 1  # the largest, so that a PLC that compares it with a limit never finds a pass
OTHER_PROMPT = 99

# A number, once released, keeps its meaning.
VERDICTS = {
    "pass": 1,
    "fail": 2,
    "conditional_pass": 3,
    "conditional_fail": 4,
    "measured": 5,
    "invalid": 6,
    "aborted": 7,
}
REFUSALS = {
    Cause.LANE_BUSY: 1,
    Cause.LANE_NOT_READY: 2,
    Cause.DISK_FULL: 3,
    Cause.BAD_REQUEST: 4,
    Cause.STOPPING: 5,
    Cause.FORBIDDEN: 6,
}
NOT_READY_REASONS = {"disk_full": 2, "check_due": 3, "check_failed": 4, "calibration_expired": 5}
_INSTRUMENT_NOT_READY = 1  # for any other reason
PROMPTS = {
    state: prompt.plc_code for each in catalog.definitions().values() for state, prompt in each.every_prompt.items()
}
_SCALE_OF_LIMIT = (
    "The PLC wrote {word} to `limit`, which counts hundredths: 150 is 1.50 1/m, and 9000 is 90 dB."
    " An opacity goes in `limit_opacity`, as 6600 for 66 %."
)
_SETTINGS = (Register.LIMIT, Register.RATED_RPM, Register.LIMIT_OPACITY)
_LIVE = (Register.K, Register.N, Register.RPM, Register.OIL_C, Register.LEVEL_DB)


class Block:
    """Used from the event loop only."""

    def __init__(self, site: Site, lane: ServedLane) -> None:
        self._site, self._lane = site, lane
        self._order = _standing_order(lane)
        self._certificates_block = _certificates_block(lane, self._order)
        self._written: dict[Register, int] = {}  # the settings
        self._written_after = 0  # the number of the last test that began before they were written
        self._hidden = 0  # the number of the last test that began before the last start was written
        self._started = ("", 0)  # the id of the test that the PLC started, and its ticket
        self._refusal = 0
        self._writing = asyncio.Lock()

    def read(self) -> list[int]:
        site, lane = self._site, self._lane
        run = next(reversed(lane.runs), None)
        live = run and run.live
        view = live.view() if live else None
        result = run.result if run else None
        not_ready = self._not_ready_reason()
        idle = State.NOT_READY if not_ready else State.READY
        own = run is not None and run.number > self._hidden
        of_vehicle = run is not None and not run.plan.definition.checks_instrument  # a meter's pass is no vehicle's
        outcome = result if own and of_vehicle else None
        cycles = shown["cycles"] if (shown := outcome or view) else ()
        prompt = run.plan.definition.every_prompt.get(view["state"]) if run and view else None
        words = self._settings() | {
            Register.HEARTBEAT: int(site.tended_at),
            Register.STATE: idle if not run or result else State.ASKING if view and view["confirm"] else State.RUNNING,
            Register.PROMPT: (prompt.plc_code if prompt else OTHER_PROMPT) if view and not result else 0,
            Register.COUNTDOWN: min(0xFFFF, round(10 * (view["countdown_s"] or 0))) if view else 0,
            Register.TEST_COUNTER: run.number if run else lane.count,
            Register.TICKET: self._ticket(run) if own else 0,
            Register.VERDICT: VERDICTS[outcome["verdict"]] if outcome else 0,
            Register.REFUSAL: self._refusal,
            Register.NOT_READY_REASON: not_ready,
            Register.VALID_CYCLES: sum(bool(each.get("valid")) for each in cycles),
        }
        values = live_values(lane)
        measured = outcome["result"] if outcome else None
        limit = outcome["limit"] if outcome else None
        unit = run.plan.definition.plc_unit if run else 1.0
        numbers = {register: values.get(register.name.lower()) for register in _LIVE} | {
            Register.RESULT: measured["value"] / unit if measured else None,
            Register.EXPANDED_UNCERTAINTY: measured["expanded_uncertainty"] / unit if measured else None,
            Register.LIMIT_APPLIED: limit["value"] / unit if limit else None,
        }
        block = [0] * SIZE
        for register, word in words.items():
            block[register] = word & 0xFFFF
        for register, number in numbers.items():
            block[register : register + 2] = _thousandths(number)
        return block

    async def write(self, address: int, words: Sequence[int]) -> Cause | None:
        """Settings count before commands in the same write, and a command of 0 is none. Returns any refusal."""
        given = {Register(at): word for at, word in enumerate(words, address)}
        async with self._writing:
            run = self._lane.running
            ticket = given.get(Register.START)
            # A PLC that writes its whole block to answer a prompt repeats the settings of the vehicle under test.
            repeats_settings = run is not None and not ticket and address not in _SETTINGS
            if not repeats_settings:
                self._written = self._settings() | {each: given[each] for each in _SETTINGS if each in given}
                self._written_after = self._lane.count
            if live := run and run.live:
                if given.get(Register.ABORT):
                    live.abort("aborted_by_plc")
                elif given.get(Register.CONFIRM) and (refusal := await self._confirm(live)) and not ticket:
                    return refusal
            if ticket:
                return await self._start(ticket, self._use_up_settings())
            if given.get(Register.ABORT) and run is None:
                self._use_up_settings()
            return None

    def _not_ready_reason(self) -> int:
        """Only what bars the PLC's own test counts, so a smoke meter's check does not hold up a line's noise test."""
        lane = self._lane
        procedure = self._order["procedure"]
        reasons = [*checks_needed(lane, procedure), *out_of_order(self._site, lane)]
        if self._certificates_block:
            reasons += certificates_expired(lane, procedure)
        return NOT_READY_REASONS.get(reasons[0].code, _INSTRUMENT_NOT_READY) if reasons else 0

    def _settings(self) -> dict[Register, int]:
        """Those that wait for a start. Once another test has begun, they were that vehicle's."""
        return self._written if self._written_after == self._lane.count else {}

    def _use_up_settings(self) -> dict[Register, int]:
        settings = self._settings()
        self._written = {}
        return settings

    async def _confirm(self, live: LiveTest) -> Cause | None:
        try:
            await asyncio.to_thread(live.confirm, None, Warrant(PLC))
        except InputError as error:
            cause = await self._cause_of(error, "confirm")
            self._lane.log.warning("confirm by PLC refused", cause=cause.value, detail=str(error))
            self._refusal = REFUSALS[cause]
            return cause
        return None

    async def _cause_of(self, error: Exception, register: str) -> Cause:
        """Say why a write was refused. What the policy refuses also goes to the sealed log."""
        if not isinstance(error, PolicyError):
            return error.cause if isinstance(error, Refusal) else Cause.BAD_REQUEST
        await asyncio.to_thread(self._site.log.refusal, None, f"{register} {self._lane.name}", "PLC", error.notices)
        return Cause.FORBIDDEN if error.forbidden else Cause.BAD_REQUEST

    async def _start(self, ticket: int, settings: Mapping[Register, int]) -> Cause | None:
        lane = self._lane
        if (run := lane.running) and run.number > self._hidden and self._ticket(run) == ticket:
            return None  # the PLC missed the reply, and wrote again
        self._hidden, self._refusal = lane.count, 0
        try:
            unit = catalog.definition(self._order["procedure"]).plc_unit
            content = {"vehicle": f"{PLC_TICKET} {ticket}"} | self._order | _options(settings, unit)
            test_id, _ = await self._site.start(lane, read_order(Document(content)), caller=PLC)
        except (Refusal, InputError, MetrologyError) as error:
            cause = await self._cause_of(error, "start")
            detail = str(error)
            if isinstance(error, LimitError) and (word := settings.get(Register.LIMIT)):
                detail += f" {_SCALE_OF_LIMIT.format(word=word)}"
            lane.log.warning("start by PLC refused", ticket=ticket, cause=cause.value, detail=detail)
            self._hidden, self._refusal = lane.count, REFUSALS[cause]
            return cause
        self._started = (test_id, ticket)
        return None

    def _ticket(self, run: Run | None) -> int:
        test_id, ticket = self._started
        return ticket if run and run.plan.id == test_id else 0


def _options(settings: Mapping[Register, int], unit: float) -> dict[str, Any]:
    """The options of a test that the settings give. A setting of 0 gives none."""
    options: dict[str, Any] = {}
    if rated_rpm := settings.get(Register.RATED_RPM):
        options["rated_rpm"] = rated_rpm
    if limit := settings.get(Register.LIMIT):
        options["limit"] = limit * unit / 100
    if opacity := settings.get(Register.LIMIT_OPACITY):
        if limit:
            raise InputError("the PLC wrote both `limit` and `limit_opacity`. Write one, and leave the other at 0.")
        options["limit"] = f"{opacity / 100}%"
    return options


def _standing_order(lane: ServedLane) -> dict[str, Any]:
    """What the station file says of each test that the PLC starts."""
    plc = lane.station.plc
    assert plc is not None
    named = lane.profiles.get((plc.profile or "").lower())
    procedure = plc.procedure or (named.procedure if named else next(iter(lane.procedures), catalog.default_name()))
    try:
        choose_profile(lane.profiles, procedure, plc.profile)
    except InputError as error:
        raise InputError(f"lane {lane.name}, under `plc`: {error}") from None
    options = plc.options.model_dump(mode="json", by_alias=True, exclude_unset=True)
    return options | {"procedure": procedure, "profile": plc.profile}


def _certificates_block(lane: ServedLane, order: Mapping[str, Any]) -> bool:
    """Tell whether an expired certificate would stop the PLC's test, or only be a warning on its result."""
    profile = choose_profile(lane.profiles, order["procedure"], order["profile"])
    only_warns = value_at(profile.model_dump(), "checks", "expired_calibration") == "warn"
    return not only_warns and Override.CALIBRATION not in order.get("override", ())


def _thousandths(number: float | None) -> tuple[int, ...]:
    scaled = NO_VALUE if number is None or not abs(number) * 1000 < NO_VALUE else round(number * 1000)
    return struct.unpack(">HH", struct.pack(">i", scaled))
