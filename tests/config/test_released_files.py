"""Station, profile and budget files written for earlier releases. If one fails, mend the code: they never change."""

import pytest

from support.system import DATA


@pytest.mark.parametrize("folder", sorted((DATA / "user-files").iterdir()), ids=lambda folder: folder.name)
def test_they_still_give_the_worked_budgets(sootline, folder):
    files = ["--station", folder / "station.yaml", "--profile", folder / "profile.yaml"]
    smoke = sootline("enter", "smoke", "0.340", "0.430", "0.459", "0.430", "--limit", "0.45", *files, "--json").json
    assert (smoke["verdict"], smoke["result"]["text"]) == ("fail", "K = (0.415 ± 0.081) m⁻¹")
    noise = sootline("enter", "noise", "84.1", "85.0", "84.6", *files[:2], "--json").json
    assert noise["result"]["expanded_uncertainty"] == pytest.approx(1.19600, abs=1e-5)
    budget = sootline("budget", folder / "budget.yaml", "--json").json
    assert budget["outputs"]["K"]["expanded_uncertainty"] == pytest.approx(0.0842058, abs=1e-7)
