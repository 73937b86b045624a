"""The speed and torque of each point, from the profile and from what is known of the engine."""

from collections.abc import Mapping
from statistics import median

from ..options import Options
from .points import Target
from .profile import BenchProfile, PointSpec, Speed

# The options that describe the engine.
_RPM = {Speed.IDLE: "idle_rpm", Speed.INTERMEDIATE: "intermediate_rpm", Speed.RATED: "rated_rpm"}
_FULL_LOAD = {Speed.INTERMEDIATE: "max_torque_nm", Speed.RATED: "rated_torque_nm"}
ENGINE_DATA = dict.fromkeys(_RPM.values(), "rpm") | dict.fromkeys(_FULL_LOAD.values(), "torque_nm")


def given_data(options: Options) -> dict[str, float]:
    return {key: value for key in ENGINE_DATA if (value := getattr(options, key)) is not None}


def lacking_data(profile: BenchProfile, known: Mapping[str, float]) -> list[str]:
    wanted = {key for point in profile.points for key in _keys(point)}
    return [key for key in ENGINE_DATA if key in wanted and key not in known]


def as_options(keys: list[str]) -> list[str]:
    return [f"--{key.replace('_', '-')}" for key in keys]


def targets(profile: BenchProfile, known: Mapping[str, float]) -> list[Target]:
    torques = [_torque_nm(point, known) for point in profile.points]
    most_nm = max(abs(each or 0.0) for each in (*torques, *map(known.get, _FULL_LOAD.values())))
    within_nm = most_nm * profile.tolerance.torque_percent / 100
    return [
        Target(_rpm(point, known), torque_nm if within_nm else None, profile.tolerance.rpm, within_nm)
        for point, torque_nm in zip(profile.points, torques, strict=True)
    ]


def inferred_targets(
    profile: BenchProfile, given: Mapping[str, float], measured: Mapping[int, Mapping[str, float]]
) -> list[Target]:
    """For a table, which names no engine: what was not given is taken from the modes themselves (ours).

    A speed is the middle of its modes' speeds if they fit into one band, and else their median. A full-load torque is
    that of its 100 % mode, which may itself be off by the tolerance, so the part loads get their share of that too.
    """
    modes = [(point, measured.get(mode, {})) for mode, point in enumerate(profile.points, 1)]
    known = dict(given)
    for speed, key in _RPM.items():
        if speeds := [values["rpm"] for point, values in modes if point.speed is speed and "rpm" in values]:
            one_band = max(speeds) - min(speeds) <= 2 * profile.tolerance.rpm
            known.setdefault(key, (max(speeds) + min(speeds)) / 2 if one_band else median(speeds))
    for point, values in modes:
        if point.speed in _FULL_LOAD and point.load_percent == 100 and values.get("torque_nm", 0) > 0:
            known.setdefault(_FULL_LOAD[Speed(point.speed)], values["torque_nm"])
    found = []
    for point, target in zip(profile.points, targets(profile, known), strict=True):
        inferred = any(key in _FULL_LOAD.values() and key not in given for key in _keys(point))
        share = (point.load_percent or 0) / 100 if inferred else 0.0
        found.append(target._replace(within_nm=target.within_nm * (1 + share)))
    return found


def _keys(point: PointSpec) -> list[str]:
    if not isinstance(point.speed, Speed):
        return []
    return [_RPM[point.speed], *([_FULL_LOAD[point.speed]] if point.load_percent else [])]


def _rpm(point: PointSpec, known: Mapping[str, float]) -> float | None:
    return known.get(_RPM[point.speed]) if isinstance(point.speed, Speed) else point.speed


def _torque_nm(point: PointSpec, known: Mapping[str, float]) -> float | None:
    if not point.load_percent:
        return point.torque_nm or 0.0
    full_nm = known.get(_FULL_LOAD[point.speed]) if isinstance(point.speed, Speed) else None
    return None if full_nm is None else full_nm * point.load_percent / 100
