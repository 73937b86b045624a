"""Faults of the analyser and its hose that leave only a faint mark, each beside the honest log that looks like it."""

import math
from random import Random

import pytest

from support.bench import as_csv
from support.rig import codes

COLUMNS = ("co_percent", "hc_ppm", "co2_percent")
NOISE = (0.004, 1.0, 0.03)
AIR = (0, 0, 0)
# The probe goes in at 10 s. The speed is raised at 25 s, drops at 155 s, is raised at 190 s, and drops at 225 s.
IDLE_AT_S, RAISED_AT_S, END_S = 155, 190, 225


@pytest.fixture
def judge(sootline, write):
    """The analyser follows the exhaust with a lag of 2 s. `shown` and `sampled` change what it shows and draws in."""

    def run(limit_class, idle, raised, *, shown=None, sampled=None, noise=1, from_s=0, air_after_s=0):
        random = Random(1)
        cell = AIR[: len(idle)]
        rows = []
        for time_s in range(END_S + air_after_s):
            fast = 25 <= time_s < IDLE_AT_S or RAISED_AT_S <= time_s < END_S
            gases = (raised if fast else idle) if 10 <= time_s < END_S else AIR
            gases = sampled(time_s, gases) if sampled else gases
            cell = [new + (old - new) * math.exp(-1 / 2) for old, new in zip(cell, gases, strict=False)]
            values = shown(time_s, cell) if shown else cell
            row = {"time_s": time_s, "rpm": 2200 if fast else 800}
            for name, value, sigma in zip(COLUMNS, values, NOISE, strict=False):
                row[name] = round(value + random.gauss(0, noise * sigma), 0 if name == "hc_ppm" else 2)
            rows.append(row)
        options = ("--class", limit_class, "--cylinders", "4", "--carburettor", "--json")
        result = sootline("replay", write("log.csv", as_csv(rows[from_s:])), "--procedure", "idle-gas", *options).json
        doubts = {code for code in codes(result["reasons"] + result["warnings"]) if code.startswith("gas_")}
        return result["verdict"], doubts - {"gas_still_rising", "gas_still_falling"}

    return run


PASSES = ("pass", set())


@pytest.mark.parametrize(
    ("limit_class", "carbon_percent", "expected"),
    [
        ("petrol", 12.8, ("invalid", {"gas_partly_air"})),
        ("petrol", 14.2, PASSES),
        ("lpg", 12.8, PASSES),
        ("lpg", 11.5, ("invalid", {"gas_partly_air"})),
    ],
)
def test_co2_shows_a_leak_against_what_the_fuel_gives(judge, limit_class, carbon_percent, expected):
    assert judge(limit_class, (3.2, 600, carbon_percent - 3.2), (1, 300, carbon_percent - 1)) == expected


@pytest.mark.parametrize("limit_class", ["natural-gas", "three-way"])
def test_natural_gas_is_not_taken_for_a_leak(judge, limit_class):
    assert judge(limit_class, (0.45, 90, 11.0), (0.2, 60, 11.2)) == PASSES


@pytest.mark.parametrize("air_after_s", [6, 25])
@pytest.mark.parametrize(
    ("hc", "hang_up", "expected"),
    [(900, 500, ("invalid", {"gas_hang_up"})), (1400, 500, ("fail", {"gas_hang_up"})), (1250, 0, ("fail", set()))],
)
def test_hc_in_the_air_after_the_test_may_not_be_the_vehicles(judge, hc, hang_up, expected, air_after_s):
    def shown(time_s, cell):
        return cell[0], cell[1] + hang_up, cell[2]

    assert judge("lpg", (2, hc, 12), (1, 300, 13), shown=shown, from_s=22, air_after_s=air_after_s) == expected


@pytest.mark.parametrize("gases", [2, 3])
@pytest.mark.parametrize(("hc", "verdict"), [(115, "invalid"), (60, "pass")])
def test_a_zero_that_sagged_shows_in_the_air_after_the_test(judge, gases, hc, verdict):
    def shown(time_s, cell):
        return cell[0], cell[1] - 30 * min(1, time_s / 120), *cell[2:]

    idle, raised = (0.4, 80, 14.5)[:gases], (0.2, hc, 14.7)[:gases]
    assert judge("three-way", idle, raised, shown=shown, air_after_s=25) == (verdict, {"gas_zero_low"})


@pytest.mark.parametrize("offset", [(0.06, 0), (0, 35)])
def test_a_fallen_probe_is_known_by_what_this_analyser_showed_in_air(judge, offset):
    def shown(time_s, cell):
        return cell[0] + offset[0], cell[1] + offset[1]

    def falls_out(time_s, gases):
        return gases if time_s < IDLE_AT_S + 2 else AIR

    verdict, doubts = judge("three-way", (0.6, 50), (0.22, 60), shown=shown, sampled=falls_out)
    assert (verdict, "gas_probe_fell_out" in doubts) == ("invalid", True)


def test_a_log_that_begins_in_faint_exhaust_has_not_begun_in_air(judge):
    assert judge("three-way", (0.05, 30), (0.22, 70), from_s=19) == PASSES


@pytest.mark.parametrize("gas", [0, 1])
@pytest.mark.parametrize(("limit_class", "dies_at_s"), [("lpg", 0), ("three-way", 100), ("three-way", IDLE_AT_S + 4)])
def test_a_dead_channel_may_keep_its_noise(judge, limit_class, dies_at_s, gas):
    def shown(time_s, cell):
        return [0 if index == gas and time_s >= dies_at_s else value for index, value in enumerate(cell)]

    assert judge(limit_class, (0.4, 90, 14), (0.2, 70, 14.3), shown=shown) == ("invalid", {"gas_channel_dead"})


@pytest.mark.parametrize(("idle", "raised"), [((0, 2), (0, 1)), ((0, 70), (0, 40)), ((0.2, 50), (0, 1))])
def test_a_good_catalyst_may_leave_nothing_of_a_gas_at_either_speed(judge, idle, raised):
    assert judge("three-way", (*idle, 15), (*raised, 15)) == PASSES


@pytest.mark.parametrize(
    ("typed", "limit_class", "verdict"),
    [
        ("2.5/0", "petrol", "invalid"),
        ("0/900", "petrol", "invalid"),
        ("0/1300", "petrol", "fail"),
        ("0.05/900", "petrol", "pass"),
        ("0/90 0.2/0", "three-way", "pass"),
    ],
)
def test_a_typed_gas_of_nothing_needs_a_catalyst(sootline, typed, limit_class, verdict):
    result = sootline("enter", "idle-gas", *typed.split(), "--class", limit_class, "--cylinders", "4", "--json").json
    doubted = "gas_channel_dead" in codes(result["reasons"] + result["warnings"])
    assert (result["verdict"], doubted) == (verdict, verdict != "pass")


@pytest.mark.parametrize(("wander", "expected"), [(0.02, ("invalid", {"gas_frozen"})), (0, PASSES)])
def test_one_gas_that_wandered_must_not_stand_still_through_a_change_of_speed(judge, wander, expected):
    def shown(time_s, cell):
        return 0.7 + wander * math.sin(min(time_s, IDLE_AT_S - 5) / 1.5), cell[1]

    assert judge("lpg", (4, 900), (0.7, 400), shown=shown, noise=0) == expected


def test_much_co_that_came_down_with_the_speed_must_move_with_it_again(judge):
    def shown(time_s, cell):
        return cell[0] if time_s < IDLE_AT_S - 5 else 1.4, cell[1]

    assert judge("lpg", (4, 900), (1.4, 400), shown=shown, noise=0) == ("invalid", {"gas_frozen"})
    assert judge("lpg", (1.4, 900), (1.4, 400), noise=0) == PASSES


@pytest.mark.parametrize("gases", [2, 3])
@pytest.mark.parametrize("stops_at_s", [IDLE_AT_S - 3, RAISED_AT_S - 3])
def test_a_stopped_pump_leaves_the_last_speeds_gas_in_the_cell(judge, stops_at_s, gases):
    idle, raised = (2, 900, 12)[:gases], (1, 400, 13)[:gases]

    def sampled(time_s, exhaust):
        return exhaust if time_s < stops_at_s else raised if stops_at_s < IDLE_AT_S else idle

    assert judge("lpg", idle, raised, sampled=sampled) == ("invalid", {"gas_not_flowing"})


def test_one_gas_that_answers_the_speed_shows_that_the_pump_runs(judge):
    assert judge("lpg", (1, 400, 12.6), (1, 400, 13)) == PASSES


def test_wild_rows_do_not_hide_a_frozen_analyser(judge):
    def shown(time_s, cell):
        return cell if time_s < RAISED_AT_S - 5 else (9.99, 9999) if time_s % 11 == 0 else (0.1, 40)

    assert judge("three-way", (0.1, 40), (0.4, 70), shown=shown, noise=0) == ("invalid", {"gas_frozen"})


@pytest.mark.parametrize(("over_s", "expected"), [(15, PASSES), (40, PASSES), (1, ("invalid", {"gas_probe_slipped"}))])
def test_a_catalyst_lights_off_more_slowly_than_a_probe_slips(judge, over_s, expected):
    def sampled(time_s, gases):
        lit = min(1, max(0, (time_s - 60) / over_s))
        return [value * (2.5 - 1.5 * lit) for value in gases]

    assert judge("three-way", (0.35, 60), (0.2, 75), sampled=sampled) == expected
