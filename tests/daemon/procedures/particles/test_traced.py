"""`replay FILE --procedure particles`: finding the steps in a log, and the units of its heading."""

from random import Random

import pytest

from support.rig import codes

DUTCH = ("--profile", "nl-apk-particles")
ROOM = (20, 8000, 800)  # seconds, count, rpm
RISE = (3, 2_000_000, 2000)


@pytest.fixture
def replay(sootline, write):
    def run(steps, *options, heading="PN (#/cm3)", divisor=1, speed=True, flicker=0.01):
        """A row each second. The count flickers up and down in turn, so an even number of rows keeps its mean."""
        levels = [level for seconds, *level in steps for _ in range(seconds)]
        rows = [
            f"{second};{count * (1 + flicker * (-1) ** second) / divisor:.4f}" + (f";{rpm}" if speed else "")
            for second, (count, rpm) in enumerate(levels)
            if count is not None
        ]
        path = write("trace.csv", "\n".join([f"Time (s);{heading}{';rpm' if speed else ''}", *rows, ""]))
        return sootline("replay", path, "--procedure", "particles", *options, "--json")

    return run


def own(notices):
    return [code.removeprefix("particles.") for code in codes(notices) if code != "budget_incomplete"]


def idle(*stretches):
    return [(seconds, count, 800) for seconds, count in stretches]


WORKED = idle((30, 200_000), (30, 300_000), (30, 220_000))


def test_the_phases_follow_the_room_the_probe_and_the_rise(replay):
    result = replay([ROOM, *idle((10, 210_000)), RISE, *idle((15, 900_000)), *WORKED, ROOM]).json
    assert [(phase["start_s"], phase["peak"]) for phase in result["cycles"]] == [
        (48, 200_000),
        (78, 300_000),
        (108, 220_000),
    ]
    assert (result["verdict"], result["result"]["value"], own(result["warnings"])) == ("pass", 240_000, [])
    assert result["room_per_cm3"] == pytest.approx(8000, rel=0.011)


def test_a_log_of_the_phases_alone_is_judged_and_says_what_it_lacks(replay):
    result = replay(WORKED, speed=False).json
    assert (result["verdict"], result["result"]["value"]) == ("pass", 240_000)
    assert own(result["warnings"]) == ["settling_not_shown", "rise_not_seen", "room_not_measured", "speed_not_measured"]


@pytest.mark.parametrize(
    ("steps", "verdict", "rule", "value"),
    [
        ([ROOM, *idle((15, 1_900_000), (15, 900_000))], "pass", "all_phases", 900_000),
        ([ROOM, *idle((40, 1500))], "pass", "all_phases", 1500),
        ([(10, 0, 800), ROOM, *idle((40, 1_200_000))], "fail", "all_phases", 1_200_000),
        ([ROOM, (20, 5000, 0), *idle((40, 1_200_000))], "fail", "all_phases", 1_200_000),
        ([ROOM, *idle((23, 2_100_000))], "fail", "early_fail", 2_100_000),
        ([ROOM, *idle((20, 900_000)), RISE, *idle((40, 900_000))], "pass", "all_phases", 900_000),
        ([ROOM, *idle((40, 900_000)), (9, 9e6, 3000), *idle((9, 4e6))], "pass", "all_phases", 900_000),
    ],
)
def test_a_dutch_trace(replay, steps, verdict, rule, value):
    result = replay(steps, *DUTCH).json
    assert (result["verdict"], result["decided_by"]) == (verdict, rule)
    assert result["result"]["value"] == pytest.approx(value, rel=1e-3)


@pytest.mark.parametrize(
    ("steps", "options", "reason"),
    [
        (idle((120, 8000)), (), "no_exhaust_seen"),
        (idle((120, 0)), (), "zero_count"),
        (idle((10, 200_000)), (), "trace_too_short"),
        ([ROOM, *idle((22, 2_100_000))], DUTCH, "trace_too_short"),
        ([ROOM, *idle((17, 3e6), (5, None), (5, 3e6))], DUTCH, "trace_too_short"),
        ([ROOM, *idle((25, 1_900_000))], DUTCH, "trace_too_short"),
        ([ROOM, *idle((50, 600_000), (100, 8000))], (), "probe_out"),
        ([ROOM, *idle((45, 450_000), (60, 100_000))], (), "count_fell"),
        ([ROOM, *idle((27, 1_200_000), (3, 100_000))], DUTCH, "count_fell"),
        (idle((60, 40_000), (60, 600_000)), (), "higher_later"),
        ([ROOM, *idle((20, 900_000), (5, None), (10, 900_000))], DUTCH, "readings_lost"),
        ([(60, 200_000, 0)], DUTCH, "engine_stopped"),
        # The probe falls out while the count settles: after a rise, with none, and with no room's air.
        ([ROOM, *idle((2, 600_000)), RISE, *idle((10, 600_000), (120, 14_000))], (), "count_fell"),
        ([ROOM, *idle((10, 2e6), (120, 14_000))], (), "count_fell"),
        (idle((10, 300_000), (120, 35_000)), (), "count_fell"),
        ([ROOM, *idle((15, 80_000), (4, 60_000), (60, 8000))], (), "like_room"),
        # The exhaust arrives, or is thinned, partway through a phase.
        ([ROOM, *idle((19, 20_000), (60, 1_300_000))], DUTCH, "count_rose"),
        ([ROOM, *idle((24, 20_000), (6, 1_300_000))], DUTCH, "count_rose"),
        (idle((25, 35_000), (105, 265_000)), (), "count_rose"),
        ([ROOM, *idle((20, 1_500_000), (40, 600_000))], DUTCH, "count_fell"),
        # A disturbance of a few seconds would turn the verdict.
        ([ROOM, *idle((20, 100_000), (2, 9e6), (100, 100_000))], (), "wild_readings"),
        ([ROOM, *idle((20, 1_100_000), (2, 0), (40, 1_100_000))], DUTCH, "wild_readings"),
        ([ROOM, *idle((20, 1_100_000), (4, 500_000), (40, 1_100_000))], DUTCH, "wild_readings"),
        ([ROOM, *idle((30, 200_000)), RISE, *idle((80, 200_000))], (), "trace_ends_early"),
        ([(60, 200_000, 2000)], DUTCH, "not_at_idle"),
    ],
)
def test_a_trace_in_doubt_gives_no_verdict(replay, steps, options, reason):
    result = replay(steps, *options).json
    assert (result["verdict"], own(result["reasons"])[-1]) == ("invalid", reason)


@pytest.mark.parametrize(("count", "verdict"), [(150_000, "invalid"), (300_000, "fail")])
def test_without_a_speed_signal_a_puff_cannot_fail_a_vehicle(replay, count, verdict):
    result = replay([ROOM, *idle((25, count), (6, 3e6), (90, count))], speed=False).json
    assert (result["verdict"], "puff" in own([*result["reasons"], *result["warnings"]])) == (verdict, True)


@pytest.mark.parametrize(
    ("steps", "options", "speed", "value"),
    [
        ([ROOM, *idle((15, 230_000), (6, 650_000), (120, 230_000))], (), False, 230_000),
        ([ROOM, *idle((15, 3000), (4, 400_000), (60, 3000))], (), False, 3000),
        ([ROOM, *idle((5, 1e5)), RISE, *idle((10, 1e5)), RISE, *idle((4, 1e6), (120, 1e5))], (), True, 100_000),
        ([ROOM, *idle((110, 200_000)), RISE, *idle((50, 200_000))], (), True, 200_000),
        ([ROOM, (20, 5000, 0), *idle((4, 2e6), (40, 100_000))], DUTCH, True, 100_000),
        (idle((100, 1500), (50, 9000)), (), True, 1500),
    ],
    ids=["unseen rise", "working filter", "two rises", "late rise", "engine start", "room last"],
)
def test_the_phases_keep_clear_of_a_puff_and_of_the_room(replay, steps, options, speed, value):
    result = replay(steps, *options, speed=speed).json
    assert (result["verdict"], result["result"]["value"]) == ("pass", pytest.approx(value, rel=1e-3))


@pytest.mark.parametrize("speed", [True, False])
@pytest.mark.parametrize(("options", "count"), [((), 200_000), (DUTCH, 750_000)])
def test_scatter_and_drift_are_not_doubted(replay, options, count, speed):
    random = Random(1)
    scattered = [(1, count * random.gauss(1, 0.25)) for _ in range(120)]
    drifting = [(1, count * (1.3 - second / 200)) for second in range(120)]
    for stretches in (scattered, drifting, drifting[::-1]):
        assert replay([ROOM, *idle(*stretches)], *options, speed=speed).json["verdict"] == "pass"


@pytest.mark.parametrize(
    ("steps", "warned"),
    [(idle((60, 35_000)), True), (idle((60, 110_000)), False), ([ROOM, *idle((60, 35_000))], False)],
)
def test_a_count_that_an_unmeasured_room_may_hold_is_warned_of(replay, steps, warned):
    result = replay(steps, *DUTCH).json
    assert (result["verdict"], "may_be_dusty_room" in own(result["warnings"])) == ("pass", warned)


@pytest.mark.parametrize("count", [3000, 200_000])
def test_a_count_that_never_changes_is_frozen(replay, count):
    assert own(replay(idle((120, count)), flicker=0).json["reasons"]) == ["too_few", "frozen"]


@pytest.mark.parametrize(
    ("heading", "divisor"),
    [
        ("pn_per_cm3", 1),
        ("PN", 1),
        ("PN [1/cm³]", 1),
        ("Partikel [1/cm³]", 1),
        ("PN23", 1),
        ("Particle number, cm⁻³", 1),
        ("Concentration (P/cc)", 1),
        ("Partikelanzahl in #/ccm", 1),
        ("Кількість частинок, 1/см³", 1),
        ("PN (#/m³)", 1e-6),
        ("Particles per m3", 1e-6),
        ("PN (10³/cm³)", 1000),
        ("PN (x1000 #/cm3)", 1000),
        ("PN (thousands)", 1000),
    ],
)
def test_a_heading_s_unit_is_converted(replay, heading, divisor):
    result = replay(WORKED, heading=heading, divisor=divisor).json
    assert result["result"]["value"] == pytest.approx(240_000)


def test_an_unknown_unit_is_refused(replay):
    ran = replay(WORKED, heading="PN (#/km)")
    assert (ran.status, "not a known unit" in ran.err) == (2, True)


def test_a_column_in_thousands_that_does_not_say_so_cannot_pass(replay):
    steps = [(21, 8000, 800), *idle((3, 1_500_000), (40, 4_000_000))]  # the count is on its way up for a moment
    assert own(replay(steps, *DUTCH, divisor=1000).json["reasons"]) == ["no_exhaust_seen"]
