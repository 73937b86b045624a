"""A mistake in a station file or a profile gets its file, its line and a remedy, and exit status 2."""

import pytest

PEAKS = ["0.4", "0.5", "0.45", "0.5"]
METER = "instruments:\n  smoke:\n    driver: nanhua-nht6\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("instrument:\n  smoke: {}\n", ["line 1", "`instrument`", "`instruments`"]),
        (METER + "    prot: COM3\n", ["line 4", "`prot`", "`port`"]),
        (METER + "    path_lenght_m: 0.43\n", ["line 4", "`path_length_m`"]),
        (METER + "    calibration:\n      k: {expandd: 0.05, coverage_factor: 2}\n", ["line 5", "`expanded`"]),
        (METER + "    calibration:\n      k: {expanded: 0.05}\n", ["line 5", "coverage_factor"]),
        (METER + "    calibration:\n      k: {expanded: -1, coverage_factor: 2}\n", ["line 5", "expanded"]),
        (METER + "    calibration:\n      valid_untill: 2027-05-01\n", ["line 5", "`valid_until`"]),
        (METER + "    path_length_m: 0\n", ["line 4", "greater than 0"]),
        (METER + "    path_length_m: 430\n", ["line 4", "path_length_m"]),
        (METER.replace("nht6", "nht"), ["line 3", "`nanhua-nht6`"]),
        (METER + "  tachomter: {}\n", ["line 4", "`tachometer`"]),
        (METER.replace("smoke", "smoek"), ["line 2", "`smoke`"]),
        (METER + "    filter: bessel\n    physical_response_s: 1.5\n", ["line 5", "`physical_response_s`", "`filter`"]),
        ("instruments: [smoke]\n", ["line 1", "instruments"]),
        ("instruments:\n  smoke: {driver: [\n", ["line", "YAML"]),
    ],
)
def test_a_station_file(sootline, write, text, expected):
    ran = sootline("enter", "smoke", *PEAKS, "--station", write("lane.yaml", text))
    assert ran.status == 2
    assert [each for each in ["lane.yaml", *expected] if each not in ran.err] == [], ran.err


def test_a_second_instrument_may_be_named_after_the_first(sootline, write):
    assert sootline("enter", "smoke", *PEAKS, "--station", write("lane.yaml", METER + "  smoke2: {}\n")).status == 0


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("extends: dstu-4276\nvoid: {rest_under: 2}\n", ["line 2", "`rest_under_s`"]),
        ("extends: dstu-4267\n", ["line 1", "`dstu-4276`"]),
        ("extends: mine.yaml\n", ["line 1", "circle"]),
        ("void: {rest_under_s: 2}\n", ["`extends`"]),
        ("extends: dstu-4276\nacceptance: {last: 8}\n", ["line 2", "`min_cycles`"]),
    ],
)
def test_a_profile(sootline, write, text, expected):
    ran = sootline("enter", "smoke", *PEAKS, "--profile", write("mine.yaml", text))
    assert ran.status == 2
    assert [each for each in ["mine.yaml", *expected] if each not in ran.err] == [], ran.err


def test_a_live_test_needs_a_port(sootline, write):
    ran = sootline("run", "smoke", "--station", write("lane.yaml", METER))
    assert (ran.status, "sootline enter" in ran.err) == (2, True)


@pytest.mark.parametrize(
    "option", [["--limit", "-1"], ["--limit", "nan"], ["--class", "euro-6"], ["--profile", "none"]]
)
def test_an_option(sootline, option):
    ran = sootline("enter", "smoke", *PEAKS, *option)
    assert (ran.status, option[0].lstrip("-") in ran.err) == (2, True)
