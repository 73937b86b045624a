"""Captures: another program's talk with an instrument, as timed frames. A file of them is tab-separated text."""

import queue
import threading
import time
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from ....config import messages
from ....config.notices import InputError, Notice
from ....drivers.links import Link, LinkError
from ....drivers.settings import Settings
from ...records.tables.layout import open_table
from ...records.tables.numerals import CellError, shown

HOST, METER, LINE = "host", "meter", "line"
COLUMNS = ("t_s", "channel", "hex")
MAX_FRAMES = 200_000
MAX_FRAME_BYTES = 1024

_LEAST_GAP_S = 0.004
_USB_GAP_S = 0.02  # an adapter may hold bytes back for 16 ms
_IDLE_S = 0.1


class Frame(NamedTuple):
    time_s: float  # of its first byte
    channel: str
    data: bytes


class PortFault(Exception):
    """A port would not open, or was lost. The message says which, and what to do."""


def read_capture(path: Path) -> list[Frame]:
    with open_table(path, lambda heading: heading.lower() in COLUMNS) as table:
        headings = {heading.text.lower(): heading for heading in table.headings}
        if not headings.keys() >= {*COLUMNS}:
            raise table.error(
                f"a capture has the columns {', '.join(COLUMNS)}. `sootline sniff PORT -o FILE` saves one."
            )
        seconds = table.numerals(headings["t_s"])
        frames: list[Frame] = []
        for line, cells, ended in table.rows():
            if len(frames) == MAX_FRAMES:
                raise table.sheet.error(line, f"is past the limit of {MAX_FRAMES} frames. Keep a part of the capture.")
            if not cells:
                break
            time_text, channel, hex_text = (cells[headings[name].position] for name in COLUMNS)
            try:
                frames.append(Frame(seconds.read(time_text) or 0.0, channel.strip(), bytes.fromhex(hex_text)))
            except CellError as error:
                raise table.sheet.error(line, str(error)) from None
            except ValueError:
                if ended:
                    raise table.sheet.error(line, f"{shown(hex_text)} is not bytes. Write them as A5 5B.") from None
        return [frame for frame in frames if frame.data]


@contextmanager
def saving(path: Path) -> Iterator[Callable[[Frame], None]]:
    """Yield the function that saves a frame. No file is ever replaced, and none is left without a frame."""

    def refusal(error: OSError) -> InputError:
        return InputError(f"{path}: cannot be written ({error.strerror}). Name another file.")

    def save(frame: Frame) -> None:
        header = "" if file.tell() else "\t".join(COLUMNS) + "\n"
        try:
            file.write(f"{header}{frame.time_s:.6f}\t{frame.channel}\t{frame.data.hex(' ')}\n".encode())
        except OSError as error:
            raise refusal(error) from None

    try:
        file = path.open("xb", buffering=0)
    except OSError as error:
        raise refusal(error) from None
    try:
        yield save
    finally:
        file.close()
        if not path.stat().st_size:
            path.unlink()


class Framer:
    """A frame ends with a silence, or when the other side speaks."""

    def __init__(self, gap_s: float) -> None:
        self._gap_s = gap_s
        self._open: Frame | None = None
        self._last_s = 0.0

    def add(self, piece: Frame) -> Iterator[Frame]:
        begun = self._open
        silent = piece.time_s - self._last_s > self._gap_s
        if begun and (silent or begun.channel != piece.channel or len(begun.data) >= MAX_FRAME_BYTES):
            yield from self.close()
        self._open = self._open._replace(data=self._open.data + piece.data) if self._open else piece
        self._last_s = piece.time_s

    def close(self) -> Iterator[Frame]:
        frame, self._open = self._open, None
        if frame:
            yield frame


def capture(
    ports: Mapping[str, Settings], seconds: float | None, stop: threading.Event
) -> Generator[Frame, None, None]:
    """Yield the frames on one port, to which nothing is written, or those that it relays between two ports."""
    links = {channel: Link(settings) for channel, settings in ports.items()}
    arrivals: queue.SimpleQueue[Frame | PortFault] = queue.SimpleQueue()
    origin = time.perf_counter()
    # Where both sides share a wire, only a short silence parts them. A frame that this splits is joined again later.
    gap_s = max(3.5 * next(iter(ports.values())).character_s, _USB_GAP_S if len(ports) > 1 else _LEAST_GAP_S)
    framer = Framer(gap_s)

    def fault(channel: str, error: LinkError) -> PortFault:
        notice = Notice(f"port_{error.cause}", instrument=channel, port=ports[channel].port, detail=str(error))
        return PortFault(messages.say(notice))

    def relay(channel: str) -> None:
        failing = channel
        try:
            while not stop.is_set():
                failing = channel
                if data := links[channel].read(0, _IDLE_S):
                    arrivals.put(Frame(time.perf_counter() - origin, channel, data))
                    for failing in links.keys() - {channel}:
                        links[failing].write(data)
        except LinkError as error:
            arrivals.put(fault(failing, error))

    with ExitStack() as stack:
        for channel, link in links.items():
            stack.callback(link.close)
            try:
                link.open()
            except LinkError as error:
                raise fault(channel, error) from None
        for channel in links:
            thread = threading.Thread(target=relay, args=(channel,), name=f"sniff {channel}", daemon=True)
            thread.start()
            stack.callback(thread.join)
        stack.callback(stop.set)
        while not stop.is_set() and (seconds is None or time.perf_counter() - origin < seconds):
            try:
                arrival = arrivals.get(timeout=max(_IDLE_S, 2 * gap_s))
            except queue.Empty:
                yield from framer.close()
                continue
            if isinstance(arrival, PortFault):
                yield from framer.close()
                raise arrival
            yield from framer.add(arrival)
    while not arrivals.empty() and isinstance(arrival := arrivals.get(), Frame):
        yield from framer.add(arrival)
    yield from framer.close()
