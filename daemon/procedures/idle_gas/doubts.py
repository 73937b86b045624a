"""Doubt: can a reading of one gas be believed? Each check answers with a directed doubt, or with None.

A reading with an `unknown` doubt is void, and the test waits for another. The thresholds are the profile's `doubts`.
"""

import math
from collections.abc import Callable

from ....config.notices import Notice
from ..doubts import Doubt, higher, lower, unknown
from ..screening import is_all_nines, is_round
from . import movement
from .evidence import Evidence, is_nothing, lacks_a_gas
from .history import GASES
from .holds import Phase
from .samples import SYMBOLS

STILL_CHANGING = ("gas_still_rising", "gas_still_falling")  # the doubts that waiting may clear


def mostly_air(seen: Evidence, gas: str) -> Doubt | None:
    """CO2 or O2 shows that the probe is out, or nearly so."""
    least = seen.profile.checks.co_plus_co2_min_percent
    if least is None or not seen.measures_air or (exhaust := seen.exhaust_percent(seen.values)) >= least:
        return None
    if "co2_percent" in seen.values:
        return unknown(Notice("gas_diluted", sum=round(exhaust, 1), least=least))
    return unknown(Notice("gas_is_air", o2=round(seen.values["o2_percent"], 1)))


def partly_air(seen: Evidence, gas: str) -> Doubt | None:
    """CO2 or O2 shows some air, or more than earlier in the test. Without that air, the gas would read higher."""
    settings = seen.settings
    if not seen.measures_air:
        return None
    exhaust = seen.exhaust_percent(seen.values)
    thin = exhaust < seen.thin_under_percent() or seen.values.get("o2_percent", 0.0) > settings.o2_over_percent
    fell = exhaust < seen.richest_exhaust_percent() * (1 - settings.exhaust_fell_percent / 100)
    if not (thin or fell) or exhaust >= (undiluted := seen.undiluted_percent()):
        return None
    share = exhaust / undiluted
    by = max(0.0, seen.values[gas]) * (1 / share - 1) if share > 0 else math.inf
    return higher(Notice("gas_partly_air", percent=round(100 * (1 - share))), by)


def channel_dead(seen: Evidence, gas: str) -> Doubt | None:
    """One gas reads nothing in exhaust: it dropped there at once, or there is no catalyst to burn it."""
    if not is_nothing(seen.values, gas, seen.settings) or (seen.looks_like_air() and not seen.measures_air):
        return None
    if seen.looks_like_air() and movement.noise_died(seen):  # the whole analyser has stopped, which `frozen` tells
        return None
    unburnt = not seen.has_catalyst and lacks_a_gas(seen.values, gas, seen.settings)
    return dead(gas) if unburnt or movement.dropped_at_once(seen, gas) else None


def dead(gas: str) -> Doubt:
    return unknown(Notice("gas_channel_dead", gas=SYMBOLS[gas][0]))


def probe_fell_out(seen: Evidence, gas: str) -> Doubt | None:
    """With no CO2 or O2: exhaust was there, and now there is next to nothing."""
    if seen.measures_air or not (lost := seen.lost_exhaust()):
        return None
    most = {each: max(level.least[each] for level in lost) for each in GASES}
    notice = Notice("gas_probe_fell_out", co=round(most["co_percent"], 2), hc=round(most["hc_ppm"]))
    if not seen.has_catalyst or any(level.settled_at is seen.sample.phase for level in lost):
        return unknown(notice)
    # A catalyst may be cleaner at one speed than at the other.
    if seen.sample.phase is Phase.IDLE:
        return higher(notice, max(0.0, most[gas] - seen.values[gas]))
    # Raised idle has its own level to be compared with, unless the exhaust was gone before that was ever seen.
    return higher(notice) if seen.idled_on_air_since(lost[-1]) else None


def probe_slipped(seen: Evidence, gas: str) -> Doubt | None:
    """With no CO2 or O2: CO and HC fell in the same proportion at one speed, as only air makes them."""
    if seen.measures_air or (factor := seen.thinning()) is None:
        return None
    return slipped(factor, seen.values[gas])


def slipped(factor: float, value: float) -> Doubt:
    return higher(Notice("gas_probe_slipped", percent=round(100 * (1 - 1 / factor))), max(0.0, value) * (factor - 1))


def no_exhaust_seen(seen: Evidence, gas: str) -> Doubt | None:
    """With no CO2 or O2: CO and HC read as in clean air."""
    return like_air(has_catalyst=seen.has_catalyst) if seen.looks_like_air() and not seen.measures_air else None


def like_air(*, has_catalyst: bool) -> Doubt:
    """A good catalyst reads like air, and nothing tells the two apart, so that only warns. No other engine does."""
    return higher(Notice("no_exhaust_seen"), by=0.0) if has_catalyst else higher(Notice("gas_too_clean"))


def frozen(seen: Evidence, gas: str) -> Doubt | None:
    """The analyser lost its noise, or not one digit answered the change of speed."""
    if _at_a_top(seen, gas) or seen.looks_like_air():
        stuck = seen.looks_like_air() and seen.measures_air and movement.noise_died(seen)
    else:
        stuck = (
            movement.went_still(seen, gas)
            or movement.all_went_still(seen)
            or movement.ignored_the_speed(seen)
            or movement.stopped_wandering(seen, gas)
        )
    return unknown(Notice("gas_frozen")) if stuck else None


def pump_stopped(seen: Evidence, gas: str) -> Doubt | None:
    """The gases keep their noise, but none answered the change of speed: the cell holds the last speed's sample."""
    if any(_at_a_top(seen, each) or frozen(seen, each) for each in GASES) or not movement.same_at_both_speeds(seen):
        return None
    return unknown(Notice("gas_not_flowing"))


def flat_top(seen: Evidence, gas: str) -> Doubt | None:
    """The gas stands at its highest value, as at the end of a range that the station did not declare."""
    if seen.sample.extremes[gas].overloaded or not _at_a_top(seen, gas):
        return None
    return flat_top_at(gas, seen.values[gas])


def flat_top_at(gas: str, value: float) -> Doubt:
    return higher(Notice("gas_flat_top", gas=SYMBOLS[gas][0], value=value))


def _at_a_top(seen: Evidence, gas: str) -> bool:
    value = seen.values[gas]
    if seen.sample.extremes[gas].overloaded:
        return True
    if (
        value < seen.settings.flat_top_from[gas]
        or not movement.is_still(seen, gas)
        or not movement.is_highest_yet(seen, gas)
    ):
        return False
    ran_into_it = (is_round(value) or movement.went_still(seen, gas)) and not movement.crept_to_rest(seen, gas)
    return is_all_nines(value) or (ran_into_it and movement.others_moved_since(seen, gas))


def zero_too_low(seen: Evidence, gas: str) -> Doubt | None:
    """The gas read below nothing. Clean air shows by how much the zero is out; exhaust shows only that it is."""
    lowest = min([seen.values[gas], *(level.most[gas] for level in seen.levels)])
    if lowest >= -seen.settings.zero_within[gas]:
        return None
    in_air = [level.least[gas] for level in seen.clean_air()]
    known = bool(in_air) and min(in_air) <= lowest + seen.settings.zero_within[gas]
    return zero_low(gas, lowest, -lowest if known else math.inf)


def zero_low(gas: str, value: float, by: float) -> Doubt:
    return higher(Notice("gas_zero_low", gas=SYMBOLS[gas][0], value=round(value, 2), unit=SYMBOLS[gas][1]), by)


def reads_in_clean_air(seen: Evidence, gas: str) -> Doubt | None:
    """HC from the last vehicle hangs up in the hose, or the zero is too high. That much may not be this vehicle's."""
    residue = min((level.least[gas] for level in seen.clean_air()), default=0.0)
    return hang_up(gas, residue) if residue > seen.settings.air[gas] else None


def hang_up(gas: str, residue: float) -> Doubt:
    return lower(Notice("gas_hang_up", gas=SYMBOLS[gas][0], value=round(residue, 2), unit=SYMBOLS[gas][1]), residue)


def still_changing(seen: Evidence, gas: str) -> Doubt | None:
    """The reading is stable by the method, yet creeps one way: a slow analyser, or HC that is clearing."""
    if gas not in seen.profile.stable.drift:
        return None
    to_go = movement.still_to_go(seen, gas)
    if abs(to_go) <= seen.profile.stable.drift[gas].width_at(seen.values[gas]):
        return None
    if to_go > 0:
        return higher(Notice("gas_still_rising", gas=SYMBOLS[gas][0]), to_go)
    return lower(Notice("gas_still_falling", gas=SYMBOLS[gas][0]), -to_go)


CHECKS: tuple[Callable[[Evidence, str], Doubt | None], ...] = (
    mostly_air,
    partly_air,
    channel_dead,
    probe_fell_out,
    probe_slipped,
    no_exhaust_seen,
    frozen,
    pump_stopped,
    flat_top,
    zero_too_low,
    reads_in_clean_air,
    still_changing,
)


def doubts_of(seen: Evidence) -> dict[str, list[Doubt]]:
    """By gas."""
    return {gas: [doubt for check in CHECKS if (doubt := check(seen, gas))] for gas in GASES}
