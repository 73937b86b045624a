"""A new station file: the questions that it needs answered, and its text with comments."""

import math
import os
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import yaml

from ....config import documents
from ....config.documents import Document
from ....config.notices import InputError
from ....config.numerals import may_be_thousands
from ....config.quantities import quantity
from ...procedures import catalog
from ..config import build_station
from .instruments import MAPS, check_role, describe_drivers, parse_value, profile_of

Ask = Callable[[str, str], str]  # the question, and the answer that Enter gives
Take = Callable[[str], dict[str, Any]]  # from an answer to the keys that it gives

NOUNS = {name: role.noun for name, role in catalog.roles().items()}

_NO_PORT = "none"
_COMMENTS = {
    "port": "`sootline probe` lists the ports",
    "baud": "as set on the instrument",
    "unit": "its address on the bus",
    "path_length_m": "the optical path that N refers to",
    "registers": "from the manual; addresses count from 0",
    "channels": "`sootline probe` shows each channel's value, to match with the display",
    "valid_until": "no test starts after this day",
}


def station_text(content: Mapping[str, Any], path: Path) -> str:
    """The file's text, once it has been read back as a station. Nothing of a certificate is made up."""
    lines = [
        "# A Sootline station: one lane's instruments. `sootline check` tries this file and each instrument.",
        *_lines({key: value for key, value in content.items() if key != "instruments"}, 0),
        "instruments:",
    ]
    for role, entry in content["instruments"].items():
        if not isinstance(entry, dict):
            raise InputError(f"`{role}` needs keys of its own, as in --set {role}.baud=9600.")
        lines += _instrument_lines(role, entry, path.parent)
    if "laboratory" not in content:
        lines += ["", "# For the head of each report:", "# laboratory:", "#   name: ...", "#   address: ..."]
    text = "\n".join(lines) + "\n"
    data = documents.parse(text, str(path)).data
    station = build_station(Document(data, {("instruments", role): role for role in data["instruments"]}), path.parent)
    for each in station.instruments.values():
        check_role(each)
    return text


def driver_from(driver: str, path: Path) -> str:
    """A user's own profile is found from the station file, and not from where `init` ran."""
    if driver.lower() in documents.shipped_names("instruments") or not Path(driver).is_file():
        return driver
    same_drive = Path(driver).resolve().anchor == path.resolve().anchor
    return os.path.relpath(driver, path.parent) if same_drive else str(Path(driver).resolve())


class NoAnswerError(InputError):
    """The answers have run out."""


def interview(ask: Ask, tell: Callable[[str], None], path: Path, name: str) -> dict[str, Any]:
    """An answer that will not do is explained, and asked for again."""
    drivers = describe_drivers()[0]

    def ask_until_valid(question: str, default: str, take: Callable[[str], Any]) -> Any:
        while True:
            answer = ask(question, default).strip()
            try:
                return take(answer)
            except InputError as error:
                tell(str(error))

    def checked_driver(role: str, answer: str) -> str | None:
        if answer.lower() == "none":
            return None
        profile = profile_of(driver := driver_from(answer, path), path.parent)
        if not profile.get("probe"):  # else its quantities depend on answers yet to come
            check_role(
                build_station(Document({"instruments": {role: {"driver": driver}}}), path.parent).instruments[role]
            )
        return driver

    def with_answer(role: str, entry: Document, take: Take, answer: str) -> Document:
        entry = Document(take(answer)).over(entry)
        build_station(Document({"instruments": {role: entry.data}}), path.parent)
        return entry

    content: dict[str, Any] = {"name": ask("The lane's name", name).strip(), "instruments": {}}
    for role, noun in NOUNS.items():
        tell(f"\nDrivers for a {noun}: {', '.join(each['driver'] for each in drivers if role in each['roles'])}")
        try:
            driver = ask_until_valid(
                f"The {noun}'s driver, or your own profile's file", "none", partial(checked_driver, role)
            )
        except NoAnswerError:
            if not content["instruments"]:
                raise
            break  # a script's answers were written before a procedure brought this role in
        if driver is None:
            continue
        entry = Document({"driver": driver})
        port = ask("Its port, or none if its values are typed in", _NO_PORT).strip()
        linked = port.lower() != _NO_PORT
        for question, default, take in _questions(role, profile_of(driver, path.parent), port if linked else None):
            entry = ask_until_valid(question, default, partial(with_answer, role, entry, take))
        content["instruments"][role] = {"driver": driver} | ({"port": port} if linked else {}) | entry.data
    return content


def _questions(role: str, profile: Mapping[str, Any], port: str | None) -> Iterator[tuple[str, str, Take]]:
    """Each question, its default, and the keys that an answer gives."""

    def value(*keys: str, **beside: Any) -> Take:
        def take(answer: str) -> dict[str, Any]:
            if not answer and keys[0] == "calibration":
                return {}
            if keys[-1] == "expanded" and quantity(keys[1]).grouped and may_be_thousands(answer, math.inf):
                raise InputError(f"Not taken: `{answer}` may be in thousands. Write it with no mark between them.")
            textual = keys[-1] in ("certificate", "valid_until", *MAPS)
            typed = answer if textual else answer.replace(",", ".")
            data = {keys[-1]: answer} if keys[-1] == "certificate" else parse_value(keys[-1], typed, "Not taken")
            data |= beside
            for key in reversed(keys[:-1]):
                data = {key: data}
            return data

        return take

    needs, declared = profile.get("probe", {}), catalog.roles()[role]
    if "path_length_m" in needs:
        yield "The optical path that its N refers to, in metres", "", value("path_length_m")
    if port and ("://" not in port or port.startswith("rfc2217://")):
        yield "Its baud rate", str(profile.get("baud", "")), value("baud")
    if port and "registers" in needs:
        yield "Its Modbus unit", "1", value("unit")
        example = f"{{{declared.reads[0]}: {{address: 0, type: uint16, scale: 1}}}}"
        yield f"Its registers, as in {example}", "", value("registers")
    if port and "channels" in needs:
        yield "Its channels, as in {k: 1, n: 2, rpm: 3, oil_c: 4}", "", value("channels")
    for name in declared.certified:
        unit = quantity(name).unit or quantity(declared.reads[0]).unit  # a sound meter's `level` is no quantity
        question = f"From its certificate: the expanded uncertainty of {name} in {unit}, at k = 2 (Enter to skip)"
        yield question, "", value("calibration", name, "expanded", coverage_factor=2, correction=0)
    yield "The certificate's number (Enter to skip)", "", value("calibration", "certificate")
    yield "The last day that it is valid (Enter to skip)", "", value("calibration", "valid_until")


def _instrument_lines(role: str, entry: Mapping[str, Any], beside: Path) -> Iterator[str]:
    profile = profile_of(str(entry["driver"]), beside) if "driver" in entry else {}
    if profile:
        yield f"  # {' '.join(str(profile.get('title')).split())}. Evidence: {profile.get('evidence', 'unconfirmed')}."
    yield f"  {role}:"
    yield from _lines({key: value for key, value in entry.items() if key != "calibration"}, 2)
    if "port" not in entry:
        yield _commented("    # port: ...", "without one, it serves `enter` and traces")
    calibration = entry.get("calibration", {})
    if not isinstance(calibration, dict):
        raise InputError(f"{role}: `calibration` needs keys of its own, such as `calibration.valid_until`.")
    hidden = "" if calibration else "# "
    yield _commented(f"    {hidden}calibration:", "from the certificate; `correction` is added to the readings")
    yield from _lines(calibration, 3)
    certified = catalog.roles()[role].certified if role in NOUNS else ()
    blanks = dict.fromkeys(certified, "{correction: 0, expanded: ..., coverage_factor: 2}")
    for key, blank in (blanks | {"certificate": "...", "valid_until": "YYYY-MM-DD"}).items():
        if key not in calibration:
            yield f"      # {key}: {blank}" if calibration else f"    #   {key}: {blank}"


def _lines(data: Mapping[str, Any], depth: int) -> Iterator[str]:
    for key, value in data.items():
        start = f"{'  ' * depth}{key}:"
        if isinstance(value, dict) and (depth == 0 or any(isinstance(each, dict) for each in value.values())):
            yield _commented(start, _COMMENTS.get(key))
            yield from _lines(value, depth + 1)
        else:
            flow = yaml.safe_dump([value], default_flow_style=True, allow_unicode=True, sort_keys=False, width=2**20)
            yield _commented(f"{start} {flow.strip()[1:-1]}", _COMMENTS.get(key))


def _commented(line: str, comment: str | None) -> str:
    return f"{line:<32}  # {comment}" if comment else line
