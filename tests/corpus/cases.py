"""What the corpus holds: every procedure, live, traced and typed."""

import io
import json
import tempfile
from contextlib import chdir, redirect_stderr, redirect_stdout, suppress
from pathlib import Path

from sootline.daemon.cli.main import main
from sootline.daemon.records.archive import Archive

from support import bench, noise_traces
from support.rig import simulated_test
from support.system import DATA

# The procedure, the scenario, and the drivers where they are not the scene's own.
LIVE = [
    ("smoke", "clean", {}),
    ("smoke", "smoky", {"smoke": "mingquan-mqy200", "tachometer": "elm327"}),
    ("smoke", "cold-engine", {}),
    ("smoke", "meter-dropping-out", {}),
    ("noise", "overload", {}),
    ("noise", "drifting-calibrator", {}),
    ("idle-gas", "dead-catalyst", {}),
    ("idle-gas", "probe-half-out", {}),
    ("bench", "typed-fuel", {}),
    ("particles", "fast-pass", {}),
    ("particles", "probe-put-back", {"tachometer": "none"}),
    ("particles", "probe-in-room-air", {"tachometer": "none"}),
]
_CYCLE = "--procedure bench --profile un-r49-02 --engine turbocharged --stage a"
_AMERICAN = "--profile sae-j1667 --model-year 2000 --power-kw 200"
COMMANDS = {
    "typed/smoke": "enter smoke 1.9 1.6 1.42 1.51 1.47 1.44 --engine aspirated --station station.yaml",
    "typed/smoke-at-the-limit": "enter smoke 2.5 2.5 2.5 2.5 2.5 2.5 --limit 2.5",
    "typed/smoke-opacity": f"enter smoke {'65.13% ' * 6} --limit 66% --station station.yaml",
    "typed/smoke-guarded": "enter smoke 2.3 2.4 2.3 2.35 2.31 2.33 --limit 2.5 --rule guarded --station station.yaml",
    "typed/smoke-conditional": "enter smoke 2.5 2.6 2.4 2.6 2.5 2.55 --limit 2.5 --rule non-binary",
    "typed/smoke-falling": "enter smoke 1.5 1.4 1.35 1.3 1.25 1.2 --limit 2.5",
    "typed/smoke-nl-fast-pass": "enter smoke 2.8 2.4 --profile nl-apk --limit 3",
    "typed/smoke-uk-goes-on": "enter smoke 2.2 1.9 1.6 1.4 1.2 --profile uk-mot --registered-value 1.5",
    "typed/smoke-uk-low-peak": "enter smoke 1.7 1.2 0.8 1.3 --profile uk-mot --limit 1.5",
    "typed/smoke-gb-strict": "enter smoke 1.1 1.2 1.3 --profile gb-3847 --class a",
    "typed/smoke-j1667": f"enter smoke 21% 20% 19% {_AMERICAN} --ambient-c 30 --pressure-kpa 95",
    "typed/smoke-eu": "enter smoke 0.9 0.8 0.85 --profile eu-2014-45 --limit 1.5",
    "typed/noise": "enter noise 88.0 84.1 85.0 84.6 --limit 85",
    "typed/noise-eu": "enter noise 91.2 91.9 90.8 --profile eu-540-2014 --limit 90",
    "typed/noise-nl": "enter noise 91.6 91.2 91.9 --profile nl-apk-noise --registered-value 90",
    "typed/noise-nl-corrected": "enter noise 92.3 91 92 --profile nl-apk-noise --limit 92 --station sound.yaml",
    "typed/noise-nl-no-limit": "enter noise 84.6 86.9 85.0 --profile nl-apk-noise",
    "typed/noise-motorcycle": "enter noise 94.5 95.5 95.4 --profile eu-134-2014 --limit 95",
    "trace/noise-nl": "replay truck.csv --procedure noise --profile nl-apk-noise --category N3 --registered-value 83",
    "typed/gas": "enter idle-gas 0.4/90 0.2/60 --class three-way --station station.yaml",
    "typed/gas-saturated": "enter idle-gas 1.0/2000 --class petrol --cylinders 6 --station station.yaml",
    "typed/particles": "enter particles 200000 300000 220000",
    "typed/particles-fast-pass": "enter particles 40000",
    "typed/particles-zero": "enter particles 0",
    "typed/particles-nl": "enter particles 1.2e6 --profile nl-apk-particles",
    "trace/particles": "replay particles.csv --procedure particles",
    "trace/particles-nl": "replay particles.csv --procedure particles --profile nl-apk-particles",
    "trace/gas": "replay gas.csv --procedure idle-gas --class three-way --station station.yaml",
    "trace/bench": f"replay modes.csv {_CYCLE}",
    "trace/bench-off-speed": f"replay off-speed.csv {_CYCLE}",
}
_STATION = """
instruments:
  smoke: {calibration: {k: {correction: 0.05, expanded: 0.05, coverage_factor: 2}}}
  gas: {range: {hc_ppm: 2000}, calibration: {co_percent: {half_width: 0.06}, hc_ppm: {half_width: 12}}}
"""
_GAS_PHASES = [(5, 800, 0.2, 60), (130, 2200, 0.1, 35), (40, 800, 0.2, 60), (40, 2200, 0.1, 35)]  # s, rpm, CO, HC

_PARTICLE_STEPS = [(12, 800, 8000), (35, 800, 400_000), (3, 2000, 2_000_000), (110, 800, 400_000)]  # s, rpm, count


def record_all():
    """Each case's name, and its recording as today's code makes it."""
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        _write_inputs()
        archive = Archive(Path("data"))
        commands = {name: command.split() for name, command in COMMANDS.items()} | _trace_commands()
        for name, arguments in commands.items():
            yield name, _events_only(_run(arguments, archive))
        for procedure, scenario, drivers in LIVE:
            _, result = simulated_test(procedure, scenario, drivers=drivers, archive=archive)
            yield f"live/{procedure}-{scenario}", _events_only(result)


def _trace_commands():
    """Every trace for which a file `expected*.json` beside it gives the options."""
    commands = {}
    for listing in sorted(DATA.glob("*/expected*.json")):
        for name, case in json.loads(listing.read_text(encoding="utf-8")).items():
            path = listing.with_name(name)
            commands[f"trace/{path.parent.name}/{path.stem}"] = ["replay", str(path), *case["options"].split()]
    return commands


def _write_inputs():
    Path("station.yaml").write_text(_STATION)
    Path("sound.yaml").write_text("instruments: {sound: {calibration: {level: {correction: 0.2, half_width: 0.7}}}}")
    truck, _ = noise_traces.rows_of([84.6, 85.4, 83.4], target_rpm=1500, idle_rpm=650, rate_hz=10)
    lines = [f"{row['time_s']},{row['rpm']:.0f},{row['level_db']}" for row in truck]
    Path("truck.csv").write_text("\n".join(["time_s,rpm,level_db", *lines]))
    Path("modes.csv").write_text(bench.as_csv(bench.modes()))
    Path("off-speed.csv").write_text(bench.as_csv(bench.modes(mode_3={"rpm": 1600})))
    levels = [level for seconds, *level in _GAS_PHASES for _ in range(2 * seconds)]
    rows = [
        f"{row / 2},{rpm + row % 7},{co + row % 2 / 100},{hc + row % 3}" for row, (rpm, co, hc) in enumerate(levels)
    ]
    Path("gas.csv").write_text("\n".join(["time_s,rpm,co_percent,hc_ppm", *rows]))
    steps = [step for seconds, *step in _PARTICLE_STEPS for _ in range(seconds)]
    rows = [f"{row},{rpm + row % 7},{count + row % 5 * 100}" for row, (rpm, count) in enumerate(steps)]
    Path("particles.csv").write_text("\n".join(["time_s,rpm,PN (#/cm3)", *rows]))


def _run(arguments, archive):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err, suppress(SystemExit):
        main([*arguments, "--data", str(archive.folder), "--json"])
    assert out.getvalue(), f"{' '.join(arguments)}: {err.getvalue()}"
    return json.loads(out.getvalue())


def _events_only(result):
    """With no result, seal or hashes: a replay needs none of them, and hashes do not compress."""
    header, *events = Path(result["recording"]).read_bytes().splitlines()[:-2]
    header = json.loads(header) | {"id": "corpus", "started": "2026-01-01T00:00:00.000+00:00", "chain": ""}
    lines = [json.dumps(header).encode(), *(line[: line.rindex(b',"chain":')] + b',"chain":""}' for line in events)]
    return b"\n".join([*lines, b""])
