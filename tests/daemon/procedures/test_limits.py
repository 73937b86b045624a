"""The limit that is given for a vehicle, through the command line and HTTP. The PLC's tests are with the service."""

import math
from dataclasses import replace

import pytest

from sootline.daemon.procedures import noise
from sootline.daemon.procedures.limits import LimitError, refuse_unlikely_limit
from sootline.daemon.procedures.options import Options
from sootline.daemon.station.profiles import load_profile

from support.service import TYPED, in_process, lane_of
from support.system import ROOT

SOOTY = ("enter", "smoke", "82%", "81%", "80%", "79%", "81%", "80%")
CLEAN = ("enter", "smoke", *["0.5"] * 6)
NOISE = ("enter", "noise", "84.1", "85.0", "84.6")


def warnings(document):
    return {each["code"]: each["params"] for each in document["warnings"]}


@pytest.mark.parametrize(("typed", "percent"), [("66%", 66), ("66 %", 66), ("66,5%", 66.5), ("70.0%", 70), ("0%", 0)])
def test_an_opacity_is_judged_as_k_and_the_result_gives_both(sootline, typed, percent):
    result = sootline(*SOOTY, "--limit", typed, "--json").json
    assert (result["verdict"], result["options"]["limit"]) == ("fail", f"{percent}%")
    assert result["limit"]["value"] == pytest.approx(-math.log(1 - percent / 100) / 0.43)
    assert result["limit"]["given"] == {"value": percent, "unit": "%", "path_length_m": 0.43}


def test_an_opacity_is_at_the_meters_own_path_and_is_inclusive(sootline, write):
    station = write("station.yaml", "instruments: {smoke: {path_length_m: 0.2}}")
    peaks = ("enter", "smoke", *["40%"] * 6, "--station", station, "--limit")
    result = sootline(*peaks, "40%", "--json").json
    assert (result["verdict"], result["limit"]["value"]) == ("pass", pytest.approx(-math.log(0.6) / 0.2))
    failed = sootline(*peaks, "39.9%")
    assert failed.status == 1
    assert "as an opacity of 39.9 %, at an optical path of 0.2 m" in " ".join(failed.out.replace("│", "").split())

    again = sootline("replay", result["recording"], "--json").json
    assert again["limit"] == result["limit"]
    assert not again.keys() & {"differences", "rejudged"}


def test_a_number_stays_a_number(sootline):
    result = sootline(*CLEAN, "--limit", "2,5", "--json").json
    assert result["options"]["limit"] == result["limit"]["value"] == Options(limit=2.5).limit == 2.5
    assert "given" not in result["limit"]


@pytest.mark.parametrize(
    ("test", "limit", "remedy"),
    [
        (SOOTY, "66", "write 66%"),
        (SOOTY, "10.01", "write 10.01%"),
        (SOOTY, "99.9", "write 99.9%"),
        (SOOTY, "100", "write 1.00"),
        (SOOTY, "150", "write 1.50"),
        (SOOTY, "2500", "write 2.50"),
        (SOOTY, "9990", "write 9.99"),
        (SOOTY, "66000", "or as an opacity"),
        (SOOTY, "100%", "under 100 %"),
        (SOOTY, "-5%", "as in 66%"),
        (SOOTY, "%", "as in 66%"),
        (NOISE, "900", "write 90.0"),
        (NOISE, "9000", "write 90.0"),
        (NOISE, "9", "write 90.0"),
        (NOISE, "39.9", "outside 40-130 dB"),
        (NOISE, "130.1", "outside 40-130 dB"),
        (NOISE, "2.5", "another test's limit"),
        (NOISE, "90%", "only for the smoke test"),
        (("enter", "idle-gas", "0.4/90", "0.2/60"), "3%", "only for the smoke test"),
        (("enter", "idle-gas", "0.4/90", "0.2/60"), "3", "one number is not enough"),
        (("demo",), "66", "write 66%"),
        (("demo", "--web"), "66", "write 66%"),
        (("run", "smoke", "--station", ROOT / "config/stations/example.yaml"), "66", "write 66%"),
    ],
)
def test_a_slip_is_named_and_no_test_begins(sootline, tmp_path, test, limit, remedy):
    ran = sootline(*test, f"--limit={limit}", "--data", tmp_path / "data")
    assert (ran.status, ran.out) == (2, "")
    assert remedy in ran.err
    assert not list(tmp_path.rglob("*.jsonl"))


@pytest.mark.parametrize(("test", "limit"), [(CLEAN, 0), (CLEAN, 10), (NOISE, 40), (NOISE, 130)])
def test_the_ends_of_the_range_are_taken(sootline, test, limit):
    assert sootline(*test, "--limit", limit, "--json").json["limit"]["value"] == limit


def test_a_profile_sets_the_range(sootline, write):
    def with_range(least, most, limit):
        profile = write("own.yaml", f"extends: dstu-4276\ngiven_limit: {{least: {least}, most: {most}}}")
        return sootline(*CLEAN, "--profile", profile, "--limit", limit)

    assert with_range(12, 12, 12).status == 0
    assert "outside 0.5-4 1/m" in with_range(0.5, 4, 0.25).err
    assert "`least` cannot exceed `most`" in with_range(5, 4, 4).err


def test_a_replay_takes_a_new_limit_by_the_same_rules(sootline, write):
    recording = sootline(*SOOTY, "--limit", "5", "--json").json["recording"]
    assert sootline("replay", recording, "--limit", "66%", "--json").json["verdict"] == "fail"
    for path in (recording, write("trace.csv", "time_s,k\n0,0\n1,0\n")):
        assert "write 1.50" in sootline("replay", path, "--limit", "150").err


@pytest.mark.parametrize(
    ("options", "warned"),
    [
        ("--class Euro-6 --limit 1.5", {"limit": 1.5, "name": "Euro-6", "class_limit": 0.7}),
        ("--class euro-6 --engine aspirated --limit 0.71", {"limit": 0.71, "name": "euro-6", "class_limit": 0.7}),
        ("--engine aspirated --limit 66%", {"limit": 2.509, "name": "aspirated", "class_limit": 2.5}),
        ("--class euro-6 --limit 0.7", None),
        ("--class euro-6 --limit 0.6", None),
        ("--class before-1980 --limit 4", None),
        ("--class euro-6", None),
        ("--limit 4", None),
    ],
)
def test_a_limit_above_the_class_warns(sootline, options, warned):
    result = sootline(*CLEAN, "--profile", "eu-2014-45", *options.split(), "--json").json
    assert (result["verdict"], warnings(result).get("limit_above_class")) == ("pass", warned)


@pytest.mark.parametrize(("name", "limit"), [("EURO-6", 0.7), ("Fleet", 1), ("fleet", 2)])
def test_a_class_may_be_in_either_case_and_its_own_spelling_comes_first(sootline, write, name, limit):
    classes = "{Fleet: {value: 1, source: ours}, fleet: {value: 2, source: ours}}"
    profile = write("own.yaml", f"extends: eu-2014-45\nlimits: {classes}")
    assert sootline(*CLEAN, "--profile", profile, "--class", name, "--json").json["limit"]["value"] == limit


def test_over_http(archive):
    with in_process(archive, [lane_of(archive)]) as api:
        refused = api.post("lanes/lane-1/tests?lang=uk", json=TYPED | {"limit": 66})
        assert (refused.status_code, refused.json()["code"]) == (422, "bad_request")
        assert "write 66%" in refused.json()["detail"]
        assert "напишіть 66%" in refused.json()["reasons"][0]["message"]
        for limit in ("100%", "a%", True, [66], -1):
            assert api.post("lanes/lane-1/tests", json=TYPED | {"limit": limit}).status_code == 422
        assert archive.search().total == 0

        result = api.result(api.start(**TYPED | {"limit": "66%", "engine": "aspirated"}))
        assert (result["limit"]["given"]["value"], "limit_above_class" in warnings(result)) == (66, True)
        assert api.result(api.start(**TYPED | {"limit": None}))["limit"] is None


def test_a_procedure_with_no_check_of_its_own_is_held_to_its_profiles_range():
    definition = replace(noise.DEFINITION, limit_slip=None)
    profile = load_profile(None, "noise")
    refuse_unlikely_limit(definition, profile, 130)
    with pytest.raises(LimitError, match="131"):
        refuse_unlikely_limit(definition, profile, 131)
