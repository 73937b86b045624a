import pytest


def test_demo_runs_any_pair_through_line_faults(sootline):
    faults = ["--fault", "echo", "--fault", "split:smoke", "--fault", "junk:smoke"]
    ran = sootline("demo", "--smoke-meter", "fuli-flb100", "--tachometer", "none", *faults, "--speed", 30, "--json")
    assert (ran.status, list(ran.json["instruments"])) == (0, ["smoke"])
    assert ran.json["instruments"]["smoke"]["errors"]["junk_bytes"] > 0


@pytest.mark.parametrize(
    ("options", "says"),
    [
        (["--fault", "noise"], "split, echo"),
        (["--fault", "echo:gas"], "smoke, tachometer"),
        (["--smoke-meter", "none"], "koeng"),
        (["--tachometer", "koeng"], "rpm5300"),
    ],
)
def test_an_unknown_name_brings_the_choices(sootline, options, says):
    ran = sootline("demo", *options)
    assert ran.status == 2 and says in " ".join(ran.err.split())
