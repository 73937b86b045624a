"""What `drivers`, `probe`, `check` and `sniff` found, in the terminal."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from rich.console import Console
from rich.text import Text

from ...config.messages import ENGLISH
from .console import as_shown, folded
from .method import evidence_tone, line_errors
from .model import Column, Row, Table, Tone
from .tables import STYLES, table_lines
from .wording import Json, Words

_WORDS = Words(ENGLISH)
_HEALTH_TONES: dict[str | None, Tone] = {"ok": "good", "warming": "caution", None: "muted"}
_MOST_BYTES_SHOWN = 24
_LABEL_WIDTH = 15


def say(console: Console, text: str = "", tone: Tone = "plain", indent: int = 2) -> None:
    for line in text.split("\n"):
        console.print(Text(folded(line, console, indent), STYLES[tone]), soft_wrap=True)


def say_fact(console: Console, label: str, text: str, tone: Tone = "plain") -> None:
    say(console, f"  {label}".ljust(_LABEL_WIDTH) + text, tone, _LABEL_WIDTH)


def _table(console: Console, headings: Sequence[str], rows: Sequence[Row], numeric: Sequence[str] = ()) -> None:
    table = Table([Column(heading, numeric=heading in numeric) for heading in headings], rows)
    console.print(Text("\n").join(table_lines(table, console)), soft_wrap=True)


def print_drivers(console: Console, drivers: Sequence[Json]) -> None:
    def quantities(driver: Json) -> str:
        if driver["quantities"] is None:
            return "as the station file sets"
        return ", ".join(driver["quantities"]) or "none yet: a template"

    rows = [
        Row([each["driver"], each["evidence"], quantities(each)], evidence_tone(each), each["title"])
        for each in sorted(drivers, key=lambda each: (len(each["roles"]) != 1, each["roles"]))
    ]
    _table(console, ("Driver", "Evidence", "Quantities"), rows)
    say(console)
    for level in sorted({each["evidence"] for each in drivers}):
        say(console, _WORDS(f"evidence.{level}_means"), "muted")
    say(console, _WORDS("report.evidence_scope"), "muted")


def print_ports(console: Console, ports: Sequence[Json]) -> None:
    if not ports:
        say(console, "No serial port was found. Plug in the adapter; on Windows, it may need its maker's driver.")
        return
    rows = [
        Row(
            [each[key] or "" for key in ("port", "name", "usb_id", "serial_number")],
            remark=f"Keeps this name when unplugged: {each['stable']}" if each["stable"] else "",
        )
        for each in ports
    ]
    _table(console, ("Port", "Name", "USB id", "Serial number"), rows)


def values_line(values: Json) -> str:
    return "   ".join(f"{quantity} {value:g}" for quantity, value in values.items())


def print_instrument(console: Console, name: str, report: Json) -> None:
    health = report["health"]
    state = Text(health.upper() if health else "NO PORT", f"bold {STYLES[_HEALTH_TONES.get(health, 'bad')]}")
    title = as_shown(": ".join(filter(None, (name, report["title"]))), console)
    console.print(Text.assemble((title, "bold"), "  ", state), soft_wrap=True)
    for label, text, tone in _instrument_facts(report):
        say_fact(console, label, text, tone)


def _instrument_facts(report: Json) -> Iterator[tuple[str, str, Tone]]:
    if report["driver"]:
        doubt = "; compare its values with the display" * (report["evidence"] == "unconfirmed")
        yield "Driver", f"{report['driver']}, evidence: {report['evidence']}{doubt}", evidence_tone(report)
    if report["port"]:
        yield "Port", f"{report['port']}, {report['line']}", "plain"
    if report.get("answers"):
        identity = ", ".join(f"{key} {value}" for key, value in report["identity"].items())
        yield "Identity", identity or "it states none", "plain"
        if report["rate_hz"]:
            yield "Rate", f"{report['rate_hz']:.1f} readings a second", "plain"
        if report["values"]:
            yield "Values", values_line(report["values"]), "plain"
    if report.get("answers") or report.get("changed"):
        yield "Changed", "; ".join(report.get("changed", ())) or "nothing; it was only read", "plain"
    if report["port"] and report["health"] != "missing":
        yield "Line", line_errors(report, _WORDS), "caution" if report["errors"] else "plain"
    if "calibration" in report:
        yield from _calibration_facts(report)
    if report.get("problem"):
        yield "Problem", report["problem"]["message"].partition(": ")[2], _HEALTH_TONES.get(report["health"], "bad")


def _calibration_facts(report: Json) -> Iterator[tuple[str, str, Tone]]:
    until, days = report["valid_until"], report["days_left"]
    sentences: dict[str, tuple[str, Tone]] = {
        "valid": (f"valid until {until}", "plain"),
        "expiring": (f"valid until {until}; days left: {days}", "caution"),
        "expired": (f"EXPIRED on {until}. Recalibrate, and update the station file", "bad"),
        "undated": ("no date is checked. Add `valid_until` from the certificate", "caution"),
    }
    sentence, tone = sentences[report["calibration"]]
    yield "Calibration", ", ".join(filter(None, (report["certificate"], sentence))), tone


def print_check(console: Console, document: Json) -> None:
    """For programs written for 0.1.1. `check` prints the routine checks between these two."""
    print_instruments(console, document)
    print_readiness(console, document)


def print_instruments(console: Console, document: Json) -> None:
    for name, report in document["instruments"].items():
        print_instrument(console, name, report)
        if name != "tachometer" and not report["calibrated"]:
            say_fact(console, "Uncertainty", "none is given under `calibration`, so budgets are incomplete", "caution")
        say(console)


def print_readiness(console: Console, document: Json) -> None:
    if not document["instruments"]:
        say(console, f"The file is valid, but station {document['station']} has no instruments.", "caution")
    elif document["ready"] and not any(each["port"] for each in document["instruments"].values()):
        say(console, "The file is valid. No instrument has a port, so it serves only `enter` and traces.", "caution")
    elif document["ready"]:
        say(console, f"Station {document['station']} is ready.", "good")
    else:
        say(console, f"Station {document['station']} is not ready.", "bad")


def frame_line(time_s: float, channel: str, data: bytes) -> str:
    """With its text beside it, if it is mostly text."""
    text = "".join(chr(byte) if 32 <= byte < 127 else "." for byte in data)
    legible = len(data) > 2 and sum(32 <= byte < 127 or byte in b"\r\n" for byte in data) > 0.8 * len(data)
    return f"{time_s:10.3f}  {channel:<5}  {data.hex(' ').upper()}" + f"  |{text}|" * legible


def print_framing(console: Console, found: Json) -> None:
    checksum = found["checksum"]
    say(console, f"Suggested family: {found['family']}", "strong")
    if found["terminator"]:
        say(console, f"Messages end with {found['terminator']}.")
    if checksum:
        trailer = f", then {checksum['trailer']}" if checksum["trailer"] else ""
        rule = f"{checksum['name']} from byte {checksum['checksum_from']}{trailer}"
        say(console, f"Checksum: {rule}. It fits {checksum['fits']} of {checksum['of']} frames.")
        if checksum["by_chance"]:
            say(console, "So few different frames may fit by chance. Capture again while the values change.", "caution")
        if not checksum["in_profiles"]:
            say(console, "A profile cannot check this one; a driver in Python can.", "caution")
    else:
        hint = " If the frames look random, try another --baud." * (found["family"] == "binary")
        say(console, f"No known checksum fits.{hint}")
    if length := found["length_byte"]:
        say(console, f"Byte {length['at']}{f' plus {plus}' if (plus := length['plus']) else ''} is the frame's length.")
    say(console)
    if reads := found["modbus_reads"]:
        rows = [
            Row([str(each["unit"]), str(each["function"]), f"0x{each['address']:04X}", each["words"]]) for each in reads
        ]
        _table(console, ("Unit", "Function", "Address", "Registers, as last read"), rows)
        return
    rows = [
        Row(
            [
                each["channel"],
                str(each["count"]),
                str(each["length"]),
                _ranges(each["changing"]),
                _cut(each["example"]),
            ],
            remark=f"follows {_cut(each['follows'])}" if each["follows"] and each["changing"] else "",
        )
        for each in found["kinds"]
    ]
    _table(console, ("Side", "Count", "Length", "Bytes that change", "Example"), rows, ("Count", "Length"))


def print_decoded(console: Console, decoded: Json) -> None:
    say(console, f"As read by {decoded['driver']}:", "strong")
    for time_s, readings in groupby(decoded["readings"], key=lambda each: each["time_s"]):
        say(console, f"{time_s:10.3f}  " + "   ".join(map(_reading, readings)))
    if not decoded["readings"]:
        say(console, "No reading. Compare the profile's requests, lengths and checksum with the frames.", "caution")
    for key, value in decoded["identity"].items():
        say(console, f"{key}: {value}")
    say(console, f"Line: {line_errors(decoded, _WORDS)}")


def _reading(reading: Json) -> str:
    value = "" if reading["value"] is None else f" {reading['value']:g}"
    return f"{reading['quantity']}{value}" + ("" if reading["status"] == "ok" else f" ({reading['status']})")


def _cut(hex_text: str) -> str:
    return hex_text if len(hex_text) < 3 * _MOST_BYTES_SHOWN else hex_text[: 3 * _MOST_BYTES_SHOWN] + "…"


def _ranges(positions: Sequence[int]) -> str:
    runs = [[at for _, at in run] for _, run in groupby(enumerate(positions), key=lambda pair: pair[1] - pair[0])]
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)
