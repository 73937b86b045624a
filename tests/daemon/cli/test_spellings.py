"""The other ways in which people name an option's value, or a test."""

import pytest

PEAKS = ("enter", "smoke", "2.7", "2.7", "2.8", "2.8")


def test_a_choice_is_taken_in_any_letter_case(sootline):
    result = sootline(*PEAKS, "--engine", "Turbocharged", "--rule", "GUARDED", "--vehicle", "AA12", "--json").json
    assert (result["limit"]["value"], result["limit"]["rule"]) == (3.0, "guarded")
    assert sootline("list", "--json").json["tests"][0]["vehicle"] == "AA12"


@pytest.mark.parametrize("command", [(), ("enter",), ("lab", "line")])
def test_h_is_help(sootline, command):
    ran = sootline(*command, "-h")
    assert (ran.status, "Usage:" in ran.out) == (0, True)


@pytest.mark.parametrize(("command", "word"), [("replay", "identical"), ("verify", "intact")])
def test_a_test_is_found_by_the_id_that_list_shows(sootline, command, word):
    ran = sootline(command, sootline(*PEAKS, "--json").json["id"])
    assert (ran.status, word in ran.out) == (0, True)


def test_a_negative_value_is_not_taken_for_an_option(sootline):
    ran = sootline("enter", "smoke", "-7.5", "0.02", "0.01", "0.04")
    assert (ran.status, "`-7.5`" in ran.err) == (2, True)


@pytest.mark.parametrize("option", [("--odometer-km", "120,000"), ("--idle-rpm", "1.000")])
def test_a_number_that_may_be_in_thousands_is_refused(sootline, option):
    ran = sootline("enter", "idle-gas", "0.4/1300", "--class", "petrol", "--cylinders", "4", *option)
    assert (ran.status, "thousands" in ran.err) == (2, True)


def test_a_limit_may_have_three_decimals(sootline):
    assert sootline(*PEAKS, "--limit", "1,500", "--json").json["limit"]["value"] == 1.5
