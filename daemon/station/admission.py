"""Whether a new test, or an override in one, may go ahead. Every interface asks here, and a replay never does."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...config import messages
from ...config.notices import InputError, Notice
from ..documents import OverrideJson
from ..people.accounts import Accounts, Roster
from ..people.log import Logged, SealedLog, fingerprint
from ..people.roles import ANYBODY, SUPERVISING, Caller
from ..procedures.base import Origin
from ..procedures.option_groups import Overriding, given_options
from ..records.archive import Archive
from .checks.plans import refuse_unsound_check
from .config import Station
from .overrides import sealed_override
from .plan import Plan
from .policy import Forbidden, Required, stated_text


class PolicyError(InputError):
    """The station's policy, or a person's role, does not allow this. `notices` say why, in any language."""

    def __init__(self, notices: Sequence[Notice], *, forbidden: bool) -> None:
        super().__init__(" ".join(map(messages.say, notices)))
        self.notices = notices
        self.forbidden = forbidden  # the act is not allowed at all; otherwise it only lacks something


@dataclass(frozen=True)
class Warrant:
    """Who overrides a check, and why. `by` is the name as it was given, and `caller` is who is known to ask."""

    caller: Caller = ANYBODY
    by: str | None = None
    reason: str | None = None


def admit(plan: Plan, archive: Archive, caller: Caller = ANYBODY) -> Plan:
    """Return the plan of a new test as it is to be sealed, with who signed in for it. Raises `PolicyError`."""
    roster = Accounts(archive).roster()
    log = SealedLog(archive)
    try:
        log_policy(plan.station, log)
        mark = log.mark()
    except OSError as error:
        raise archive.unwritable(error) from None
    options = plan.options
    names = {"operator": caller.acting_name(options.operator)}
    if forbidden := list(_forbidden_acts(plan)):
        raise PolicyError(forbidden, forbidden=True)
    refuse_unsound_check(plan)
    if options.override:
        warrant = Warrant(caller, options.override_by, options.override_reason)
        names["override_by"] = authorise_override(plan.station, options.override[0], warrant, roster)["by"]
    signed_in = None if caller.name is None else caller.as_json()
    plan = replace(plan, options=options.model_copy(update=names), signed_in=signed_in, log_mark=mark)
    if missing := list(_missing_fields(plan)):
        raise PolicyError(missing, forbidden=False)
    return plan


def authorise_override(station: Station, check: str, warrant: Warrant, roster: Roster) -> OverrideJson:
    """Return what is to be sealed of an override, at the start of a test or at a prompt. Raises `PolicyError`."""
    caller = warrant.caller
    by = stated_text(caller.acting_name(warrant.by))
    reason = stated_text(warrant.reason)
    if Forbidden.OVERRIDES in station.policy.forbid:
        raise PolicyError([Notice("policy_forbids.overrides")], forbidden=True)
    if caller.role not in SUPERVISING and (roster.sign_in or caller.name):
        raise PolicyError([Notice("override_needs_supervisor")], forbidden=True)
    if roster.sign_in:
        if by is not None and by != caller.name:
            named = roster.user(by)
            if named is None or named.role not in SUPERVISING:
                raise PolicyError([Notice("override_by_no_supervisor", name=by)], forbidden=True)
            by = named.name
        lacking = [Notice("override_needs_name")] * (by is None) + [Notice("override_needs_reason")] * (reason is None)
        if lacking:
            raise PolicyError(lacking, forbidden=False)
    return sealed_override(check, by, reason, caller.name)


def log_policy(station: Station, log: SealedLog) -> None:
    """Log a lane's policy, if it is not the one that was logged last. Raises `OSError` if that cannot be done."""
    policy = station.policy.model_dump(mode="json", exclude_defaults=True)
    # A profile's file can change while its name stays, and that changes the policy too.
    profiles = {name: each.model_dump(mode="json") for name, each in station.default_profiles.items()}
    state = fingerprint(json.dumps([policy, profiles], sort_keys=True).encode()) if policy else ""
    key = f"policy of {station.name}"
    head = log.head()
    if not station.name or state == (head.states.get(key, "") if head else ""):
        return
    with log.writing() as writer:
        if state != writer.head.states.get(key, ""):
            writer.append(Logged.POLICY_CHANGED, None, {"lane": station.name, "policy": policy}, {key: state})


def _forbidden_acts(plan: Plan) -> Iterator[Notice]:
    forbid = plan.station.policy.forbid
    if (check := plan.definition.check) and Forbidden.OTHER_PROFILES in forbid:
        default = plan.station.profile(None, plan.profile.procedure)
        if plan.profile.model_dump(exclude={check.reference}) != default.model_dump(exclude={check.reference}):
            yield Notice("policy_forbids.other_profiles", profile=default.name)
    if plan.definition.checks_instrument:
        return
    if Forbidden.TYPED_VALUES in forbid and plan.origin is Origin.ENTERED:
        yield Notice("policy_forbids.typed_values")
    if Forbidden.TYPED_LIMIT in forbid and plan.options.limit is not None:
        yield Notice("policy_forbids.typed_limit")
    if Forbidden.OVERRIDES in forbid and _lifts_a_check(plan):
        yield Notice("policy_forbids.overrides")
    if Forbidden.OTHER_PROFILES in forbid:
        default = plan.station.profile(None, plan.profile.procedure)
        if plan.profile != default:  # by content, since any file can bear the default's name
            yield Notice("policy_forbids.other_profiles", profile=default.name)
        elif plan.options.rule not in (None, default.rule):
            yield Notice("policy_forbids.other_rule", rule=default.rule.value)


def _lifts_a_check(plan: Plan) -> bool:
    given = given_options(plan.options)
    return any(
        each.key in given and Overriding() in each.field.metadata for each in plan.definition.options.described()
    )


def _missing_fields(plan: Plan) -> Iterator[Notice]:
    policy = plan.station.policy
    if plan.definition.checks_instrument:
        return
    for field in dict.fromkeys(policy.require):
        if field is not Required.LIMIT:
            value = getattr(plan.options, field.value)
            if value is None or (isinstance(value, str) and stated_text(value) is None):
                yield Notice(f"policy_requires.{field}")
        elif plan.limit() is None:
            typed_is_forbidden = Forbidden.TYPED_LIMIT in policy.forbid
            yield Notice("policy_requires.chosen_limit" if typed_is_forbidden else "policy_requires.limit")
