"""The rules of the control chart, which warn of a meter that still passes its check but will soon fail it.

The thresholds are ours. Both rules look only at the checks since the last fail, after which the meter was adjusted.
"""

from collections.abc import Iterable
from itertools import islice, takewhile
from statistics import linear_regression

from ....config.notices import Notice
from ...documents import CheckJson
from ...metrology.decisions import at_most

WARNING_SHARE = 0.7  # of the tolerance; the chart draws its warning lines here
TREND_CHECKS = 6  # the line is fitted to at most so many
_LEAST_TREND_CHECKS = 4
_CHECKS_AHEAD = 3


def drift_warning(newest_first: Iterable[CheckJson]) -> Notice | None:
    """Warn if the last check lies beyond a warning line, or if the trend crosses the tolerance within three checks."""
    passed = list(takewhile(lambda each: each["verdict"] == "pass", islice(newest_first, TREND_CHECKS)))
    if not passed:
        return None
    last = passed[0]
    if not at_most(abs(last["deviation"]), WARNING_SHARE * last["within"]):
        return Notice("check_near_limit", deviation=last["deviation"], within=last["within"])
    if len(passed) < _LEAST_TREND_CHECKS:
        return None
    # The last check stands at 0, so the intercept is the line's value now.
    slope, now = linear_regression(range(0, -len(passed), -1), [each["deviation"] for each in passed])
    if not at_most(abs(now + _CHECKS_AHEAD * slope), last["within"]):
        return Notice("check_drifting", step=slope, count=len(passed), ahead=_CHECKS_AHEAD)
    return None
