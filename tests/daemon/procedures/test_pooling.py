import math
from statistics import variance

import pytest

from support.system import DATA


def type_a(result):
    row = result["budgets"]["k_direct"]["rows"][0]
    return row["source"], row["standard_uncertainty"], row["dof"]


def test_the_archives_scatter_becomes_a_profile_that_widens_a_lucky_budget(sootline, write):
    assert sootline("repeatability").status == 2
    sootline("replay", DATA / "traces" / "smoke-truck.csv", DATA / "traces" / "smoke-smoky.csv")
    sootline("enter", "smoke", *["0.1", "0.3"] * 3)
    s = math.sqrt((variance([0.34, 0.43, 0.459, 0.43]) + variance([3.25, 3.31, 3.34, 3.3])) / 2)
    assert sootline("repeatability", "--json").json == {
        "format": 1,
        "deviation": pytest.approx(s),
        "dof": 6,
        "groups": 2,
    }

    profile = write("pooled.yaml", sootline("repeatability").out)
    lucky = sootline("enter", "smoke", *["0.5"] * 4, "--profile", profile, "--json").json
    scattered = sootline("enter", "smoke", "0.4", "0.6", "0.4", "0.6", "--profile", profile, "--json").json
    assert type_a(lucky) == ("pooled repeatability", pytest.approx(s / 2, rel=1e-3), 6)
    assert type_a(scattered) == ("repeatability", pytest.approx(math.sqrt(0.04 / 3) / 2), 3)
