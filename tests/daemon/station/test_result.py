"""Monte Carlo and a laboratory's own rows in the result of a test."""

import math
import subprocess
import sys

import pytest
from pytest import approx

from sootline.config.documents import SHIPPED
from sootline.daemon.metrology.errors import MetrologyError

EXAMPLE = SHIPPED / "stations" / "example.yaml"
SMOKE = ["smoke", "0.52/20", "0.47/18.3", "0.340/13.6", "0.430/16.88", "0.459/17.9", "0.430/16.88"]
NOISE = ["noise", "84.1", "85.0", "84.6"]


def test_smoke_checks_each_budget_and_keeps_its_result(sootline):
    plain, checked = (
        sootline("enter", *SMOKE, "--station", EXAMPLE, "--json", *more).json for more in ([], ["--trials", 200_000])
    )
    assert checked["budgets"]["k_from_n"]["monte_carlo"]["interval"] == approx([0.315718, 0.517059], abs=0.002)
    assert [each["monte_carlo"]["trials"] for each in checked["budgets"].values()] == [200_000] * 4
    assert checked["result"].pop("monte_carlo") == checked["budgets"]["k_direct"]["monte_carlo"]
    assert checked["result"] == plain["result"]


def test_noise_draws_the_distribution_of_a_maximum_and_replays_identically(sootline):
    document = sootline("enter", *NOISE, "--monte-carlo", "--json").json
    check = document["result"]["monte_carlo"]
    assert (check["mean"], check["standard_uncertainty"]) == approx((85, 0.343510), abs=0.005)
    assert check["median"] > check["mean"]
    replayed = sootline("replay", document["recording"], "--json")
    assert (replayed.status, replayed.json["result"]) == (0, document["result"])


def test_a_failure_of_monte_carlo_does_not_lose_the_test(sootline, monkeypatch):
    def fail(*arguments, **options):
        raise MetrologyError("no memory.")

    monkeypatch.setattr("sootline.daemon.metrology.monte_carlo.monte_carlo", fail)
    document = sootline("enter", *NOISE, "--monte-carlo", "--json").json
    assert document["result"]["value"] == 85
    assert "monte_carlo_failed" in [each["code"] for each in document["warnings"]]


@pytest.mark.parametrize("trials", [10, 10**12])
def test_a_count_beyond_the_limits_is_refused(sootline, trials):
    assert sootline("enter", *NOISE, "--trials", trials).status == 2


@pytest.mark.parametrize(("entered", "value", "type_a"), [(SMOKE, 0.41475, 0.0258372), (NOISE, 85, 0.343510)])
def test_a_station_adds_rows_of_any_kind(sootline, write, entered, value, type_a):
    rows = "[{name: probe, standard: 1%}, {readings: [1.0, 1.2]}, {below: 0.1, above: 0.1}]"
    station = write("station.yaml", f"name: lane\ninstruments: {{}}\nbudget_rows: {{{entered[0]}: {rows}}}")
    result = sootline("enter", *entered, "--station", station, "--json").json["result"]
    assert result["standard_uncertainty"] == approx(math.hypot(type_a, value / 100, 0.1, 0.1 / math.sqrt(3)), rel=1e-5)


def test_a_typed_in_test_imports_none_of_the_slowest_libraries(tmp_path):
    script = "from sootline.daemon.cli.main import main; main()"
    arguments = ["enter", *SMOKE, "--station", EXAMPLE, "--limit", "2.5", "--data", tmp_path]
    ran = subprocess.run(
        [sys.executable, "-X", "importtime", "-c", script, *arguments], capture_output=True, check=True
    )
    assert b"pydantic" in ran.stderr
    assert [name for name in (b" scipy.stats", b" matplotlib", b" fastapi", b" typst") if name in ran.stderr] == []
