"""The routine check of a meter, on the command line: what counts, what it bars, and what a result says of it."""

from pathlib import Path

import pytest
import yaml

from support.checks import METER, WEEKLY, typed_check
from support.rig import codes

PEAKS = ["0.5", "0.45", "0.41", "0.43", "0.40", "0.42"]


@pytest.fixture
def station(write):
    def write_station(**keys):
        return write("lane.yaml", yaml.safe_dump({"name": "lane-1", "instruments": METER, "policy": WEEKLY} | keys))

    return write_station


@pytest.fixture
def enter(sootline, archive, station):
    def run(procedure="smoke", values=PEAKS, limit=2.5, **keys):
        given = ["--station", station(**keys), "--data", archive.folder, "--limit", limit, "--json"]
        return sootline("enter", procedure, *values, *given)

    return run


@pytest.mark.parametrize(
    ("checks", "reason"),
    [
        ([], "check_due"),
        ([(1.7, 7.01)], "check_due"),
        ([(1.7, 6.99)], None),
        ([(1.7, 2), (1.76, 1)], "check_failed"),
        ([(1.76, 30)], "check_failed"),
        ([(1.76, 2), (1.75, 1)], None),
        ([(1.76, 2), ("1.6 1.8", 1)], "check_failed"),  # the second is invalid, though its mean is right
        ([(1.7, 8), ("1.6 1.8", 1)], "check_due"),
        ([(1.7, 1), (1.76, -60)], "check_failed"),  # the clock has since been set back
        ([(1.7, -60)], "check_due"),
        ([(1.76, -60), (1.7, 0)], None),
    ],
)
def test_the_policy_wants_a_passed_check_in_date(archive, enter, checks, reason):
    for reading, days_ago in checks:
        typed_check(archive, reading, days_ago)
    ran = enter()
    assert ran.status == (2 if reason else 0)
    assert f"({reason})" in ran.err if reason else ran.json["verdict"] == "pass"
    assert archive.search().total == len(checks) + (not reason)


@pytest.mark.parametrize(
    "other", [{"name": "lane-2"}, {"instruments": {"smoke": {"serial_number": "B-2"}}}, {"simulated": True}]
)
def test_a_check_speaks_only_for_its_own_meter(archive, enter, other):
    typed_check(archive, 1.7, **other)
    assert "check_due" in enter().err
    typed_check(archive, 1.7, 1)
    typed_check(archive, 1.9, **other)
    assert enter().status == 0


def test_a_failed_check_that_was_edited_into_a_pass_does_not_count(archive, enter):
    typed_check(archive, 1.7, 1)
    path = Path(typed_check(archive, 1.9)["recording"])
    path.write_bytes(path.read_bytes().replace(b'"verdict":"fail"', b'"verdict":"pass"'))
    assert "check_due" in enter().err


def test_the_check_bars_no_test_that_needs_another_meter(enter):
    ran = enter("noise", ["84", "85", "84.6"], limit=90)
    assert (ran.status, "latest_checks" in ran.json) == (0, False)


def test_without_a_policy_a_failed_check_is_a_warning_that_replays_after_a_later_pass(
    archive, enter, sootline, tmp_path
):
    failed = typed_check(archive, 1.62, 1)
    result = enter(policy={}).json
    assert (result["verdict"], codes(result["warnings"])[0]) == ("pass", "check_failed")
    assert [(each["id"], each["deviation"]) for each in result["latest_checks"]] == [
        (failed["id"], pytest.approx(-0.08))
    ]

    passed = typed_check(archive, 1.7)
    later = enter(policy={}).json
    assert "check_failed" not in codes(later["warnings"])
    assert later["latest_checks"][0]["id"] == passed["id"]
    assert "identical" in sootline("replay", result["recording"]).out
    assert sootline("verify", "--data", archive.folder).status == 0
    sootline("report", result["recording"], "-o", tmp_path / "report.html")
    assert failed["id"] in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_meter_with_no_port_is_checked_by_typed_readings(archive, sootline, station):
    def check(*arguments):
        return sootline("check", station(), "--data", archive.folder, *arguments)

    due = check("--json")
    assert (due.status, due.json["ready"], due.json["checks"][0]["reason"]["code"]) == (1, False, "check_due")
    assert "Give that too" in check("--reading", "1.7").err
    assert check("--filter", "51", "--reading", "1.7").status == 2
    # An opacity of 51.86 % over 0.43 m is K = -ln(1 - 0.5186) / 0.43 = 1.700 1/m.
    passed = check("--filter", "1,7", "--reading", "51.86%", "--operator", "Olena", "--json")
    assert (passed.status, passed.json["checks"][0]["state"]) == (0, "passed")
    assert passed.json["filter"]["filter"]["deviation"] == pytest.approx(0, abs=0.001)
    assert check("--filter", "1.7", "--reading", "1.6").status == 1
    chart = check("--history").out
    assert "[         *         ]" in chart
    assert "*  [         |         ]" in chart


def test_a_meter_with_a_port_cannot_be_checked_by_typing(sootline, station):
    linked = station(instruments={"smoke": {"driver": "nanhua-nht6", "port": "/dev/none"}})
    ran = sootline("check", linked, "--filter", "1.7", "--reading", "1.7")
    assert (ran.status, "has a port" in ran.err) == (2, True)


@pytest.mark.parametrize(
    ("readings", "warning"),
    [
        ([1.70, 1.71, 1.69, 1.71, 1.70, 1.69], None),
        ([1.735], None),
        ([1.736], "check_near_limit"),
        ([1.664], "check_near_limit"),
        ([1.70, 1.71, 1.72, 1.73], "check_drifting"),  # 1.76 in three more
        ([1.70, 1.69, 1.68, 1.67], "check_drifting"),
        ([1.70, 1.705, 1.71, 1.715], None),  # 1.73 in three more
        ([1.71, 1.72, 1.73], None),  # too few to show a trend
        ([1.70, 1.72, 1.74, 1.76, 1.70], None),  # adjusted since its fail
    ],
)
def test_the_control_chart_warns_before_the_meter_fails(archive, sootline, station, readings, warning):
    for day, reading in enumerate(readings):
        typed_check(archive, reading, len(readings) - day)
    ran = sootline("check", station(), "--data", archive.folder, "--history", "--json")
    (chart,) = ran.json["checks"]
    assert (ran.status, chart["warning"] and chart["warning"]["code"]) == (0, warning)
    assert [1.7 + each["deviation"] for each in reversed(chart["history"])] == pytest.approx(readings)


@pytest.mark.parametrize(
    ("settings", "keys", "said"),
    [
        ("", {"instruments": {"smoke": {"driver": "nanhua-nht6", "port": "/dev/none"}}}, "has a port"),
        ("within_per_m: 1", {"policy": {"forbid": ["other_profiles"]}}, "policy"),
        ("steady_within_per_m: 1", {}, "would not count"),
    ],
)
def test_enter_is_no_way_round_a_check(archive, sootline, station, write, settings, keys, said):
    profile = write("own.yaml", f"extends: check-filter\nfilter_per_m: 1.7\n{settings}")
    ran = sootline(
        "enter", "check-filter", "1.7", "--profile", profile, "--station", station(**keys), "--data", archive.folder
    )
    assert (ran.status, said in ran.err, archive.paths()) == (2, True, [])


def test_a_pass_that_was_too_easy_clears_no_fail(archive, sootline, station, write, enter):
    typed_check(archive, 1.4, 1)
    ran = sootline("check", station(), "--filter", "0.01", "--reading", "0", "--data", archive.folder)
    assert (ran.status, "too near zero" in ran.err) == (2, True)
    loose = write("loose.yaml", "extends: check-filter\nfilter_per_m: 1.7\nwithin_per_m: 1")
    place = ("--station", station(policy={}), "--data", archive.folder)
    assert sootline("enter", "check-filter", "1.4", "--profile", loose, *place).status == 0
    assert "check_failed" in enter().err


@pytest.mark.parametrize("spoil", ["cut", "deleted", "relabelled", "struck from the ledger"])
def test_a_failed_check_that_is_lost_leaves_the_meter_unchecked(archive, enter, spoil):
    typed_check(archive, 1.7, 2)
    path = Path(typed_check(archive, 1.9, 1)["recording"])
    typed_check(archive, 1.7, name="lane-2")
    if spoil == "cut":
        path.write_bytes(b"".join(path.read_bytes().splitlines(keepends=True)[:-2]))
    elif spoil == "relabelled":
        path.write_bytes(path.read_bytes().replace(b"lane-1", b"lane-3"))
    else:
        path.unlink()
    if spoil == "struck from the ledger":
        archive.ledger.path.write_bytes(b"".join(seal.line for seal in archive.ledger if seal.id != path.stem))
    archive.index.forget()
    assert "check_due" in enter().err
    assert enter(name="lane-2").status == 0
    typed_check(archive, 1.7)
    assert enter().status == 0
