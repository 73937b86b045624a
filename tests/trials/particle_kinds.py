"""The particle number test's kinds of vehicle, probe, counter and logger.

Each kind draws a profile and a diesel from its seed, and runs live on simulated bytes or as a logged trace. The truth
is the diesel's own count against the profile's limit.
"""

import tempfile
from dataclasses import replace
from math import exp, inf, log
from pathlib import Path
from random import Random

from trials.evidence import evidence_folder
from trials.kinds import Kind, Trial

from sootline.daemon import api
from sootline.daemon.records.archive import Archive
from sootline.simulators.particle_world import Counter, Diesel, ParticleWorld
from sootline.simulators.scene import Casting
from sootline.simulators.scenes.particles import SCENARIOS, build

from support.rig import Rig, plan_for

LIMITS = {"de-au-particles": 250_000, "nl-apk-particles": 1_000_000}
PHASES_S = {"de-au-particles": 90, "nl-apk-particles": 15}
# The vehicle's count, in limits. The count wanders by 5 %, so a vehicle nearer the limit has no one true verdict.
CLEAN, WORN, OVER, GROSS = (0.001, 0.002), (0.25, 0.8), (1.25, 4), (4, 20)
JUST_OVER = (1.25, 1.5)  # some seconds of air can bring such a vehicle under the limit


def live(random, diesel, profile):
    scene = build(diesel, Casting(seed=random.getrandbits(32), prompted=True))
    folder = evidence_folder()
    return Rig(scene, plan_for(scene, "particles", profile), folder and Archive(folder)).run()


def logged(random, diesel, profile):
    world = ParticleWorld(diesel, random.getrandbits(32), 800, prompted=False, rises=profile == "de-au-particles")
    rate_hz = random.choice([1, 2, 10])
    rows = ["time_s,PN (#/cm3),rpm"]
    for step in range((90 + 2 * PHASES_S[profile]) * rate_hz):
        world.advance(step / rate_hz)
        rows.append(f"{step / rate_hz},{world.value('pn_per_cm3'):.0f},{world.value('rpm'):.0f}")
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(evidence_folder() or scratch, "trace.csv")
        path.write_text("\n".join([*rows, ""]), encoding="utf-8")
        return api.replay(path, procedure="particles", profile=profile, data=scratch).document


def kinds(name, spans, change=lambda random, during_s: {}, **marks):
    """Make a live kind and a logged one. `change` gives the diesel's faults, and is told a moment within the phases."""

    def kind(way):
        def run(seed):
            random = Random(f"{name} {way.__name__} {seed}")
            profile = random.choice(list(LIMITS))
            count = LIMITS[profile] * exp(random.uniform(*map(log, random.choice(spans))))
            diesel = Diesel(count, room=random.uniform(4000, 20_000))
            diesel = replace(diesel, **change(random, random.uniform(0, PHASES_S[profile])))
            within = {} if marks else {"pn_per_cm3": max(500, 0.2 * count)}
            truth = "pass" if count <= LIMITS[profile] else "fail"
            return Trial(way(random, diesel, profile), truth, {"pn_per_cm3": count}, within)

        return Kind(f"{name}-{way.__name__}", "particles", run, **marks)

    return [kind(live), kind(logged)]


def spoiled(name, spans, change):
    return kinds(name, spans, change, may_be_invalid=True)


KINDS = [
    *kinds("working-filter", [CLEAN]),
    *kinds("either-side-of-the-limit", [WORN, OVER]),
    *kinds("no-filter", [GROSS]),
    *kinds("coarse-counter", [WORN, OVER], lambda random, _: {"counter": Counter(step=1000)}),
    *kinds("slow-noisy-counter", [WORN, OVER], lambda random, _: {"counter": Counter(response_s=3, noise=0.15)}),
    *kinds("large-puff", [CLEAN, WORN], lambda random, _: {"puff": random.uniform(10, 100)}),
    *kinds("clip-on", [WORN, OVER], lambda random, _: {"tachometer": SCENARIOS["clip-on-tachometer"].tachometer}),
    *kinds("engine-stalls", [WORN, OVER], lambda random, at_s: {"stalls_at_s": at_s}),
    *kinds("foot-on-pedal", [WORN, OVER], lambda random, at_s: {"pedal_at_s": at_s}),
    *spoiled("probe-never-in", [OVER], lambda random, _: {"slips_at_s": -inf}),
    *spoiled("probe-falls-out", [OVER, GROSS], lambda random, at_s: {"slips_at_s": at_s}),
    *spoiled(
        "probe-slips", [OVER], lambda random, at_s: {"slips_at_s": at_s, "exhaust_left": random.uniform(0.02, 0.2)}
    ),
    *spoiled("probe-in-late", [JUST_OVER], lambda random, at_s: {"plume_until_s": random.uniform(0, 10)}),
    *spoiled("probe-out-briefly", [JUST_OVER], lambda random, at_s: {"out_at_s": at_s}),
    *spoiled("dead-counter", [OVER], lambda random, _: {"counter": Counter(gain=0)}),
    *spoiled("counter-dies", [OVER], lambda random, at_s: {"counter": Counter(dies_at_s=at_s)}),
    *spoiled("counter-frozen-in-air", [OVER], lambda random, _: {"counter": Counter(freezes_at_s=-inf)}),
    *spoiled("counter-in-thousands", [OVER], lambda random, _: {"counter": Counter(gain=0.001)}),
    *spoiled("range-of-a-word", [OVER], lambda random, _: {"counter": Counter(top=65_535)}),
    *spoiled("wild-reading", [WORN], lambda random, at_s: {"counter": Counter(wild_at_s=at_s)}),
    *kinds(
        "probe-half-out-throughout",
        [OVER],
        lambda random, _: {"slips_at_s": -inf, "exhaust_left": 0.2},
        unrevealable="Exhaust that is thinned throughout is a cleaner vehicle's.",
    ),
]
