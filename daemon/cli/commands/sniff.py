"""`sootline sniff`"""

import signal
import threading
from collections.abc import Callable
from contextlib import ExitStack, closing
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

import typer

from ....config.documents import Document
from ....config.notices import InputError
from ....drivers.settings import Settings
from ...reports.commissioning import frame_line, print_decoded, print_framing, say
from ...reports.console import open_console
from ...station.commissioning import captures
from ...station.commissioning.captures import Frame, PortFault
from ...station.commissioning.decoding import decode
from ...station.commissioning.framing import study
from ...station.commissioning.instruments import parse_settings, trial_instrument
from ..durations import seconds_option
from ..judging import NO_RESULT, JsonOption, print_json

_LINE_KEYS = ("baud", "data_bits", "parity", "stop_bits")


def command(
    source: Annotated[str, typer.Argument(metavar="PORT|CAPTURE", help="The instrument's port, or a saved capture.")],
    host_port: Annotated[
        str | None, typer.Argument(help="The port that leads to the maker's program. Without it, only listen.")
    ] = None,
    baud: Annotated[int | None, typer.Option(min=1, help="Default: the driver's, else 9600.")] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", help="Save the frames.")] = None,
    seconds: Annotated[float | None, seconds_option("Stop after this long. Default: at Ctrl-C.")] = None,
    driver: Annotated[
        str | None, typer.Option(metavar="NAME|FILE", help="Decode the frames with this driver or draft profile.")
    ] = None,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="A station file's key, as in parity=E.")
    ] = None,
    json: JsonOption = False,
) -> None:
    """Show and save another program's talk with an instrument, and suggest its framing. It sends nothing of its own."""
    console, aside = open_console(), open_console(stderr=True)
    keys = parse_settings(settings or []) | ({"baud": baud} if baud else {})
    instrument = trial_instrument(driver, keys) if driver else None
    show: Callable[[Frame], None] = (lambda _: None) if json else (lambda frame: say(console, frame_line(*frame)))
    frames: list[Frame] = []
    fault = None
    if saved := _is_capture(source):
        if host_port or output:
            raise InputError(f"{source} is a saved capture, so it takes no second port and no -o. Leave that out.")
        frames = captures.read_capture(Path(source))
    else:
        known = (
            instrument.settings.model_dump(include={*_LINE_KEYS}, exclude_none=True)
            if instrument and instrument.settings
            else keys
        )
        ports = {captures.METER: source, captures.HOST: host_port} if host_port else {captures.LINE: source}
        lines = {channel: _line({"baud": 9600, **known, "port": port}) for channel, port in ports.items()}
        say(aside, f"Listening at {next(iter(lines.values())).line}. Ctrl-C stops.", "muted")
        try:
            _listen(lines, seconds, output, frames, show)
        except PortFault as error:
            say(aside, fault := str(error), "bad")
    frames, found = study(frames)
    decoded = decode(frames, instrument) if instrument else None
    if json:
        listed = [{"time_s": each.time_s, "channel": each.channel, "hex": each.data.hex(" ")} for each in frames]
        print_json({"format": 1, "frames": listed, "suggested": found, "decoded": decoded})
    elif frames:
        for frame in frames if saved and not decoded else ():
            show(frame)
        say(console)
        print_framing(console, found)
        if decoded:
            say(console)
            print_decoded(console, decoded)
    if not frames and not fault:
        say(aside, "Nothing was heard. Check the wiring, and that the instrument or its program is talking.", "caution")
    raise typer.Exit(NO_RESULT if fault or not frames or (decoded and not decoded["readings"]) else 0)


def _is_capture(source: str) -> bool:
    return "://" not in source and (Path(source).is_file() or Path(source).suffix.lower() in (".tsv", ".csv", ".txt"))


def _line(keys: dict[str, Any]) -> Settings:
    return Document({"family": "", "title": "", **keys}, {(): "--set"}).validate(Settings)


def _listen(
    lines: dict[str, Settings],
    seconds: float | None,
    output: Path | None,
    frames: list[Frame],
    show: Callable[[Frame], None],
) -> None:
    """Each frame is saved before it is shown, and Ctrl-C only ends the capture."""
    stop = threading.Event()
    with ExitStack() as stack:
        for number in signal.SIGINT, signal.SIGTERM:
            stack.callback(signal.signal, number, signal.signal(number, lambda *_: stop.set()))
        save = stack.enter_context(captures.saving(output)) if output else None
        for frame in islice(stack.enter_context(closing(captures.capture(lines, seconds, stop))), captures.MAX_FRAMES):
            frames.append(frame)
            if save:
                save(frame)
            show(frame)
