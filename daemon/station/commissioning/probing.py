"""The computer's ports, and a trial of one named driver on one named port."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from serial.tools import list_ports

from .hearing import Report, hear
from .instruments import profile_of, trial_instrument

_BY_ID = Path("/dev/serial/by-id")
_ANSWER_WITHIN_S = 2.0  # at each rate, unless the driver's profile allows longer


def find_ports() -> list[dict[str, Any]]:
    """List the ports, and open none. `stable` is a name that survives unplugging, where the system gives one."""
    stable = {str(link.resolve()): str(link) for link in sorted(_BY_ID.glob("*"))}
    ports = [
        {
            "port": port.device,
            "stable": stable.get(port.device),
            "name": " ".join(filter(None, (port.manufacturer, port.product)))
            or (None if port.description == "n/a" else port.description),
            "usb_id": None if port.vid is None else f"{port.vid:04x}:{port.pid or 0:04x}",
            "serial_number": port.serial_number,
        }
        for port in sorted(list_ports.comports())
    ]
    return sorted(ports, key=lambda port: port["usb_id"] is None)


def probe(driver: str, keys: Mapping[str, Any], seconds: float, show: Callable[[Report], None]) -> Report:
    """Try the driver's baud rates until one is answered, unless `keys` give the rate."""
    profile = profile_of(driver)
    known = profile.get("bauds")
    bauds = [keys["baud"]] if "baud" in keys else [profile.get("baud"), *(known if isinstance(known, list) else ())]
    patience = {"start_within_s": profile.get("start_within_s", _ANSWER_WITHIN_S)}
    reports: list[Report] = []
    for baud in [each for index, each in enumerate(bauds) if each is not None and each not in bauds[:index]] or [None]:
        instrument = trial_instrument(driver, {**patience, **keys, "baud": baud})
        report = hear([instrument], seconds, lambda so_far: show(*so_far.values()), sparing=True)[instrument.name]
        reports.append(report)
        if report["answers"] or report["health"] == "missing" or report["baud"] is None:
            break
    else:  # the rate at which the most bytes came says the most
        report = max(reports, key=lambda each: each["errors"].get("junk_bytes", 0))
    unit = instrument.protocol().settings.model_dump(include={"unit"})
    return {**report, **unit, "bauds_tried": [each["baud"] for each in reports if each["baud"]]}
