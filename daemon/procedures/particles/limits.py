"""The limit of a particle number test."""

from ....config.notices import Notice
from ..base import Setup
from ..conformity import Limit
from ..limits import vehicle_limit
from .profile import ParticlesProfile


def limit_for(setup: Setup[ParticlesProfile]) -> Limit:
    """The given limit comes before the profile's."""
    own = setup.profile.limit
    return vehicle_limit(setup) or Limit(own.value, own.source, own.verified)


def limit_slip(profile: ParticlesProfile, limit: float) -> Notice | None:
    """Say what is wrong with a given limit. `250,000` and `250.000` arrive here as 250."""
    likely = profile.given_limit
    if limit in likely:
        return None
    if (meant := round(1000 * limit)) in likely:
        return Notice("particles.limit_in_thousands", limit=limit, meant=meant)
    return Notice("particles.limit_slip", limit=limit, least=likely.least, most=likely.most)
