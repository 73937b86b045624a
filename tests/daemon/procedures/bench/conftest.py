import json

import pytest

from support.bench import as_csv


@pytest.fixture
def replay_table(sootline, write):
    """Judges rows as a table. `calibration` and `profile` become a station file and a profile."""

    def run(rows, *options, calibration=None, profile=None):
        arguments = ["replay", write("table.csv", as_csv(rows)), "--procedure", "bench", "--json", *options]
        if calibration:
            station = {"instruments": {"rack": {"calibration": calibration}}}
            arguments += ["--station", write("station.yaml", json.dumps(station))]
        if profile:
            arguments += ["--profile", write("own.yaml", json.dumps(profile))]
        return sootline(*arguments)

    return run
