"""The station's policy on the command line and in Python. `test_policy_served.py` has the daemon's."""

import pytest
import yaml

from sootline.daemon import api

from support import bench
from support.people import NAMES, add_users, logged, with_expired_certificate
from support.rig import simulated_test
from support.service import simulators

PEAKS = ["0.50", "0.45", "0.41", "0.43", "0.40", "0.42"]
TRACE = "time_s,level_db\n" + "".join(f"{tenth / 10},60\n" for tenth in range(30))


@pytest.fixture
def station(write):
    return lambda policy, **more: write("lane.yaml", yaml.safe_dump({"name": "lane-1", "policy": policy, **more}))


@pytest.fixture
def enter(sootline, station, archive):
    def run(policy, *options, **more):
        file = station(policy, **more)
        return sootline("enter", "smoke", *PEAKS, "--station", file, "--data", archive.folder, "--json", *options)

    return run


def test_the_default_profile_is_the_policys(enter):
    policy = {"profiles": {"smoke": "EU-2014-45"}}
    assert enter(policy, "--limit", 2).json["profile"] == "eu-2014-45"
    assert enter(policy, "--limit", 2, "--profile", "dstu-4276").json["profile"] == "dstu-4276"


@pytest.mark.parametrize("named", ["fleet", "own.yaml"])
def test_the_default_may_be_the_stations_own(enter, write, archive, named):
    policy = {"profiles": {"smoke": named}, "forbid": ["other_profiles"]}
    write("own.yaml", "name: fleet\nextends: dstu-4276")
    assert enter(policy, profiles=["own.yaml"]).json["profile"] == "fleet"
    assert enter(policy, "--profile", "fleet", profiles=["own.yaml"]).status == 0
    write("own.yaml", "name: fleet\nextends: dstu-4276\nrule: guarded")
    enter(policy, profiles=["own.yaml"])
    assert len(logged(archive, "policy_changed")) == 2


@pytest.mark.parametrize(
    ("policy", "words"),
    [
        ({"profiles": {"smok": "un-r24"}}, "Did you mean `smoke`?"),
        ({"profiles": {"smoke": "eu-2014"}}, "Did you mean `eu-2014-45`?"),
        ({"profiles": {"noise": "un-r24"}}, "is for the smoke test, not for noise"),
        ({"require": ["plate"]}, "'vehicle'"),
        ({"forbid": ["typed"]}, "'typed_values'"),
        ({"forbids": []}, "Did you mean `forbid`?"),
        ({"checks": {"filter": {"every_days": 0}}}, "every_days"),
    ],
)
def test_a_mistake_in_the_policy_names_its_line(enter, policy, words):
    ran = enter(policy)
    assert (ran.status, words in ran.err, "lane.yaml, line" in ran.err) == (2, True, True), ran.err


@pytest.mark.parametrize("blank", ["", "  ", "\u200b", "-"])
def test_every_missing_field_is_named_and_blank_text_is_missing(enter, archive, blank):
    ran = enter({"require": ["vehicle", "operator", "limit", "ambient_c"]}, "--vehicle", blank, "--ambient-c", 0)
    assert (ran.status, archive.paths()) == (2, [])
    codes = [each["code"] for each in logged(archive, "refused")[0]["facts"]["reasons"]]
    assert codes == ["policy_requires.vehicle", "policy_requires.operator", "policy_requires.limit"]


def test_a_limit_that_the_vehicle_chooses_is_required_and_not_typed(enter):
    policy = {"require": ["limit"], "forbid": ["typed_limit"]}
    assert enter(policy, "--engine", "turbocharged").json["limit"]["value"] == 3.0
    assert "requires a limit" in enter(policy).err
    assert ["forbids a typed-in limit" in enter(policy, "--limit", each).err for each in ("3", "66%")] == [True] * 2


@pytest.mark.parametrize(
    ("forbidden", "options"),
    [
        ("typed_values", []),
        ("typed_limit", ["--limit", 2]),
        ("other_profiles", ["--profile", "un-r24"]),
        ("other_profiles", ["--rule", "guarded"]),
        ("overrides", ["--override", "oil"]),
    ],
)
def test_each_act_is_forbidden_only_by_its_own_word(enter, archive, forbidden, options):
    refused = enter({"forbid": [forbidden]}, *options)
    assert (refused.status, "The station's policy" in refused.err, archive.paths()) == (2, True, [])
    others = {"typed_limit", "other_profiles", "overrides"} - {forbidden}
    assert enter({"forbid": sorted(others)}, *options).json["procedure"] == "smoke"


def test_a_benchs_stage_is_its_limit(station, write, archive):
    given = {"procedure": "bench", "profile": "un-r49-02", "engine": "turbocharged", "data": archive.folder}
    given["station"] = station({"require": ["limit"]})
    table = write("modes.csv", bench.as_csv(bench.modes()))
    assert api.replay(table, stage="a", **given).document["limits"]
    with pytest.raises(api.PolicyError, match="requires a limit"):
        api.replay(table, **given)


def test_a_file_with_the_default_profiles_name_is_another_profile(enter, write):
    policy = {"forbid": ["other_profiles"]}
    lookalike = write("dstu-4276.yaml", "extends: dstu-4276\ncoverage_probability: 0.6")
    assert enter(policy, "--profile", lookalike).status == 2
    assert enter(policy, "--profile", "DSTU-4276", "--rule", "simple").status == 0


def test_a_trace_is_a_new_test_and_a_recording_is_none(enter, sootline, station, write, archive):
    old = enter({"require": ["limit"]}, "--limit", 2).json["recording"]
    strict = station({"require": ["vehicle"], "forbid": ["typed_values", "typed_limit", "other_profiles"]})
    common = ("--station", strict, "--data", archive.folder)
    refused = sootline("replay", write("trace.csv", TRACE), "--procedure", "noise", *common)
    assert (refused.status, "requires the vehicle" in refused.err) == (2, True)
    assert sootline("replay", old, "--limit", 0.3, *common).status == 1
    assert sootline("verify", "--data", archive.folder).status == 0


def test_only_a_change_of_policy_is_logged(enter, archive):
    enter({})
    assert not (archive.folder / "audit.log").exists()
    for policy in ({"forbid": ["overrides"]}, {"forbid": ["overrides"]}, {}, {}):
        enter(policy)
    assert [each["facts"]["policy"] for each in logged(archive)] == [{"forbid": ["overrides"]}, {}]


def test_an_override_on_the_command_line_of_a_station_with_users(enter, archive):
    add_users(archive)
    override = ("--override", "calibration")
    reason = ("--override-reason", "The new certificate is in the post")
    assert "needs a reason" in enter({}, *override, "--override-by", NAMES["supervisor"]).err
    assert "needs the name" in enter({}, *override, *reason).err
    assert "Ivan is not a supervisor" in enter({}, *override, *reason, "--override-by", "Ivan").err
    allowed = enter({}, *override, *reason, "--override-by", NAMES["supervisor"].upper()).json
    assert allowed["options"]["override_by"] == NAMES["supervisor"]


def test_a_result_warns_of_who_allowed_an_override_that_took_effect():
    options = {"override": ["calibration", "oil"], "override_by": "Olha", "override_reason": "Faulty probe"}
    _, result = simulated_test(scenario="cold-engine", **options)
    assert [(each["check"], each["signed_in"]) for each in result["overrides"]] == [
        ("calibration", False),
        ("oil", False),
    ]
    assert [each["message"] for each in result["warnings"] if "Olha" in each["message"]] == [
        "Olha allowed the test with a cold engine. Reason: Faulty probe"
    ]


def test_confirming_a_forbidden_override_in_python_aborts_the_test(station, archive):
    seen = []
    with simulators() as (instruments, _), pytest.raises(api.PolicyError, match="forbids overriding"):
        file = station({"forbid": ["overrides"]}, instruments=with_expired_certificate(instruments))
        api.run("smoke", lambda view: seen.append(view) or True, station=file, data=archive.folder)
    assert (seen[-1].override, "Confirm" in seen[-1].prompt.message) == ("forbidden", False)
    (test,) = archive.search().tests
    assert archive.result(test.id)["reasons"][0]["code"] == "aborted_by_policy"
    assert logged(archive, "refused")[0]["facts"]["act"] == "run smoke"
