"""The two demos at steady speed, over real ports."""

import pytest


@pytest.mark.parametrize(
    ("arguments", "verdict"),
    [(["bench", "--speed", 100], "measured"), (["idle-gas", "--scenario", "carburettor", "--speed", 30], "pass")],
)
def test_a_demo_replays_identically(sootline, arguments, verdict):
    live = sootline("demo", *arguments, "--json")
    assert (live.status, live.json["verdict"]) == (0, verdict)
    assert sootline("replay", live.json["recording"], "--json").json == live.json
