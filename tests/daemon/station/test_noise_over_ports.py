"""Noise tests over real ports, through the command line, and their replays."""

import pytest

from support.rig import codes


@pytest.mark.parametrize("driver", ["nti-xl2", "bk-2245", "bswa-308", "cem-dt8852", "modbus-noise"])
def test_the_demo_passes_with_each_meter_and_its_replay_is_identical(sootline, driver):
    live = sootline("demo", "noise", "--sound-meter", driver, "--speed", 60, "--json")
    assert (live.status, live.json["verdict"]) == (0, "pass"), codes(live.json["reasons"])
    assert 83 < live.json["result"]["value"] < 87
    replayed = sootline("replay", live.json["recording"], "--json").json
    assert {key: replayed[key] for key in live.json} == live.json
