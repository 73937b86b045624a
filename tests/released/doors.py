"""Lists what the Sootline on the path offers through its command line, HTTP and Modbus.

Each function returns lines of text by heading. The same functions draw a release's list and try today's code, so a
promise is kept when its line comes out again.
"""

import io
import json
import re
import shlex
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import typer

from sootline.daemon.cli.main import build_app, main
from sootline.daemon.records.archive import Archive
from sootline.daemon.service import registers
from sootline.daemon.service.simulated import SimulatedLane
from sootline.drivers.clock import Clock
from sootline.simulators.ports import serve
from sootline.simulators.scene import Casting

from support import bench
from support.rig import Rig, plan_for, scene_of
from support.service import TYPED, events, eventually, in_process, lane_of
from support.system import DATA, ROOT

ANY_TEXT = "any text"

_CONDITIONS = "--vehicle AA1234BC --vin 1 --customer c --operator o --ambient-c 20 --pressure-kpa 100"
# In this order and in one data folder, since the later ones read what the earlier ones recorded.
_COMMANDS = f"""
enter smoke 0.5 0.45 0.34/13.6 0.43/16.88 0.459/17.9 0.43/16.88 --station example.yaml --limit 2.5 {_CONDITIONS}
enter smoke 3.4 3.5 3.4 3.45 3.41 3.5 --engine aspirated --monte-carlo --trials 20000
enter smoke 0.5 0.4
enter noise 84.1 85.0 84.6 --limit 90
enter idle-gas 0.4/90 0.2/60 --class three-way
replay smoke-smoky.csv --engine aspirated
replay noise-first-run-too-loud.csv --procedure noise --rated-rpm 4000 --limit 96
replay modes.csv --procedure bench --profile un-r49-02 --engine turbocharged --stage a
replay RECORDING
replay RECORDING --limit 0.1
replay RECORDING RECORDING
list
export
export RECORDING --trace
verify
verify RECORDING
repeatability smoke
budget k_from_n --monte-carlo --trials 20000
budget gum-h2
convert 40 --from n --to k --uncertainty 2
convert 40 --from n --to soot --method mira
lab grubbs 50.8 49.7 49.9 50.4 56.1 51.1 49.4
lab anova "1.0 1.1" "3.0 3.1" "5.0 5.1"
lab least-squares "m1 = 4.97" "m2 = 1.02" "m1 + m2 = 6.08" "m1 - m2 = 4.02"
lab line --x "1 2 3 4" --y "1.1 2.0 3.2 3.9" --at 5 --reading 2.5
lab errors --random-error 0.1 --systematic-bounds 0.3 --readings 10
lab recalibration --months 24 --stated 0.17 --in-service 0.15 --type-a 0.01927
lab dynamic smoke-smoky.csv --response-time 1.0 --tolerance 0.1
drivers
sniff capture.tsv --driver nanhua-nht6
probe --driver nanhua-nht6 --port PORT --seconds 0.3 --set start_within_s=20
check station.yaml --seconds 0.3
"""
_EXCHANGE = "{0}.0\thost\tA5 5B\n{0}.1\tmeter\tA5 01 F4 00 A1 0B B8 01 61 A0\n"
_WITH_DATA = ("enter", "replay", "list", "export", "verify", "repeatability")


def options():
    """Every command, with its arguments in order, its options, and the words that each of them takes."""
    return dict(_options_of(typer.main.get_command(build_app()), "sootline"))


def _options_of(command, name):
    lines = []
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for parameter in command.params:
        spellings = [*parameter.opts, *parameter.secondary_opts]
        for spelling in [f"argument {arguments.index(parameter) + 1}"] if parameter in arguments else spellings:
            words = ["nothing"] if getattr(parameter, "is_flag", False) else parameter.type_descriptor.choices
            lines += [spelling, *(f"{spelling} takes {word}" for word in words or [ANY_TEXT])]
            lines += [f"{spelling} repeats"] * (parameter.multiple or parameter.nargs == -1)
    lines.append(f"needs {sum(each.required for each in command.params)}")
    yield name, lines
    for word, subcommand in getattr(command, "commands", {}).items():
        yield from _options_of(subcommand, f"{name} {word}")


def printed():
    """The exit status and the JSON keys of each command. Files are written in the current folder."""
    for path in (ROOT / "config/stations/example.yaml", *(DATA / "traces").glob("*.csv")):
        Path(path.name).write_bytes(path.read_bytes())
    Path("modes.csv").write_text(bench.as_csv(bench.modes()))
    Path("capture.tsv").write_text("t_s\tchannel\thex\n" + "".join(_EXCHANGE.format(n) for n in range(9)))
    scene = scene_of(prompted=False)
    found = {}
    with serve(scene, Clock()) as ports:
        station = scene.station(ports)
        for instrument in station["instruments"].values():
            instrument["start_within_s"] = 20  # for a loaded machine
        Path("station.yaml").write_text(json.dumps(station))
        stand_ins = {"PORT": ports["smoke"]}
        for line in _COMMANDS.strip().splitlines():
            arguments = [stand_ins.get(word, word) for word in shlex.split(line)]
            status, document = _run([*arguments, "--json", *["--data", "data"] * (arguments[0] in _WITH_DATA)])
            found[f"sootline {line} --json"] = [f"exit status {status}", *keys(document)]
            if arguments[0] == "replay" and "RECORDING" not in stand_ins:
                stand_ins["RECORDING"] = document["recording"]
    return found


def _run(arguments):
    status = 0
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        try:
            main(arguments)
        except SystemExit as ended:
            status = ended.code or 0
    assert out.getvalue(), f"{shlex.join(arguments)}: {err.getvalue()}"
    return status, json.loads(out.getvalue())


def live(procedure):
    """The JSON keys of a live test's result, of its recording's header, and of all that the operator was shown."""
    scene = scene_of(procedure)
    rig = Rig(scene, plan_for(scene, procedure), Archive(Path("data")))
    views = {}

    def operator(view):
        views[view["state"], len(view["cycles"])] = view
        return scene.see(view)

    rig.operator = operator
    result = rig.run(longest_s=7200)
    header = json.loads(Path(result["recording"]).read_bytes().partition(b"\n")[0])
    return {
        f"{procedure} result": keys(result),
        f"{procedure} header": sorted(header),
        f"{procedure} view": keys(*json.loads(json.dumps(list(views.values())))),
    }


def served():
    """Every route, with what it takes, and the status, media type and JSON keys of what it answers."""
    archive = Archive(Path("data"))
    lanes = [SimulatedLane("lane", archive, "smoke", Casting(), 5), lane_of(archive, name="desk")]
    found = {}
    with in_process(archive, lanes) as api:

        def ask(method, route, test_id="", **request):
            reply = api.request(method, route.replace("ID", test_id), **request)
            kind = reply.headers.get("content-type", "").partition(";")[0]
            lines = found.setdefault(f"{method} {route} answers {reply.status_code}", [])
            lines += [
                kind,
                *(f"header {name}" for name in ("location", "idempotent-replayed") if name in reply.headers),
            ]
            if kind == "application/json" and method != "HEAD" and not route.startswith(("messages/", "/openapi")):
                lines += [key for key in keys(reply.json()) if "live." not in key]  # those come and go with the load
            return reply

        for _ in range(2):
            typed = ask("POST", "lanes/desk/tests", json=TYPED, headers={"Idempotency-Key": "1"}).json()["id"]
        ask("POST", "lanes/desk/tests", json={"procedure": "smoke"})
        ask("POST", "lanes/desk/tests", json={"limt": 1})
        with api.stream("GET", "lanes/lane/events") as stream:
            running = api.start("lane")
            for name, content in events(stream):
                found[f"event {name}"] = sorted(content)
                if name == "view" and "event lane" in found:
                    break
            api.view(running, "clean_air")
            eventually(lambda: api.lane("lane")["live"].keys() >= {"k", "n", "rpm", "oil_c"})
            for route in ("lanes/lane", "tests/ID", "tests/ID/trace", "tests/ID/recording"):
                ask("GET", route, running)
            ask("POST", "tests/ID/confirm", running, json={"state": "oil"})
            ask("POST", "tests/ID/abort", running)
        for route in (
            *("lanes", "lanes/", "lanes/desk", "lanes/none", "lanes/desk/profiles", "messages", "messages/uk"),
            *("tests?limit=1", "tests/ID", "tests/ID/recording", "tests/ID/report?format=html"),
            *("/healthz", "/", "/console/main.js", "/sign-in"),
        ):
            ask("GET", route, typed)
        ask("HEAD", "/healthz")
        found["metrics"] = re.findall(r"^# TYPE (sootline_\w+ \w+)", ask("GET", "/metrics").text, re.MULTILINE)
        found |= dict(_operations(ask("GET", "/openapi.json").json()))
    return found


def _operations(document):
    for route, operations in document["paths"].items():
        for method, operation in operations.items():
            lines = [f"{each['in']} {each['name']}" for each in operation.get("parameters", ()) if each["in"] != "path"]
            lines += [f"body {name}" for name in _properties(operation.get("requestBody"), document)]
            yield f"{method.upper()} {re.sub(r'{.*?}', '{}', route)} takes", lines


def _properties(node, document):
    if isinstance(node, dict):
        if "$ref" in node:
            node = document["components"]["schemas"][node["$ref"].rpartition("/")[2]]
        yield from node.get("properties", ())
        node = list(node.values())
    for each in node if isinstance(node, list) else ():
        yield from _properties(each, document)


def modbus():
    """The address of each register, and each code that a register can hold."""
    tables = {
        "registers": {each.name.lower(): each for each in registers.Register},
        "states": {each.name.lower(): each for each in registers.State},
        "verdicts": registers.VERDICTS,
        "refusals": registers.REFUSALS,
        "prompts": {**registers.PROMPTS, "any other": registers.OTHER_PROMPT},
        "values": {"none": registers.NO_VALUE},
    }
    return {name: [f"{int(code)} {meaning}" for meaning, code in table.items()] for name, table in tables.items()}


def keys(*documents):
    """The path of every key, and the type of each value that is not null, as in `cycles[].peak: number`."""
    return sorted({line for document in documents for line in _paths(document, "")} - {""})


_TYPES = {bool: "boolean", int: "number", float: "number", str: "text"}


def _paths(node, path):
    """A message's `params` go with its code, so they are left out. All budgets have one shape, which is listed once."""
    yield f"{path}: {_TYPES[type(node)]}" if type(node) in _TYPES else path
    if isinstance(node, list):
        for each in node:
            yield from _paths(each, f"{path}[]")
    elif isinstance(node, dict) and not path.endswith("params"):
        for key, value in node.items():
            if path.endswith("budgets"):
                yield f"{path}.{key}"
                key = "*"
            yield from _paths(value, f"{path}.{key}".lstrip("."))
