"""How many Monte Carlo trials may be asked for. Checking that needs no numpy, so this stands apart."""

from .errors import MetrologyError

SEED = 1
MIN_TRIALS = 100
MAX_TRIALS = 100_000_000  # 800 MB of outputs


def checked_trials(trials: int) -> int:
    if not MIN_TRIALS <= trials <= MAX_TRIALS:
        raise MetrologyError(
            f"the number of trials must lie between {MIN_TRIALS} and {MAX_TRIALS:,}. A million is usually enough."
        )
    return trials
