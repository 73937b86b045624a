"""What the commands that judge a test share: their options, and how they end."""

import functools
import json
import os
import shlex
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import islice
from pathlib import Path
from typing import Annotated, Any, NoReturn

import typer

from ...config import messages
from ...config.notices import Notice
from ...config.numerals import typed_number
from ..api.arguments import plan
from ..api.results import EXIT_STATUS as EXIT_STATUS
from ..api.results import NO_RESULT as NO_RESULT
from ..api.results import UNREADABLE as UNREADABLE
from ..documents import ResultJson
from ..procedures import catalog
from ..procedures.base import Origin
from ..procedures.option_groups import CommonOptions, Option, OptionKind, flag, refuse_thousands
from ..procedures.options import Options, with_every_option
from ..records.archive import Archive
from ..reports.console import open_console
from ..reports.terminal import print_result
from ..station.config import Station
from ..station.plan import Plan
from .signatures import add_options

DEFAULT_PROCEDURE = catalog.default_name()
ProcedureArgument = Annotated[str, typer.Argument(help=f"One of: {', '.join(catalog.names())}.")]
DataOption = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Where tests are kept. Default: your data folder.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON document, and nothing else.")]
_LanguageOption = Annotated[str, typer.Option(metavar="en|uk", help="The language of the prompts and the result.")]
_ProfileOption = Annotated[str | None, typer.Option(metavar="NAME|FILE", help="The rules of the test.")]


@dataclass(frozen=True)
class Judging:
    profile: str | None
    options: Mapping[str, Any]  # only those that were given
    archive: Archive
    json: bool
    language: str = "en"

    def plan(self, procedure: str | None, station: Station, origin: Origin, **defaults: Any) -> Plan:
        return plan(procedure, station, self.profile, defaults | dict(self.options), origin)

    @property
    def keywords(self) -> dict[str, Any]:
        """Return the options as the functions of the Python API take them."""
        return {"profile": self.profile, "data": self.archive.folder, "lang": self.language, **self.options}

    def conclude(self, document: ResultJson) -> NoReturn:
        """Show a test that has just been recorded, and exit with its status."""
        if self.json:
            print_json(document)
            for reason in document["reasons"]:
                print(messages.retell(reason, self.language), file=sys.stderr)
        else:
            console = open_console()
            print_result(console, document, self.language)
            hint = Notice("replay_it", command=command_line(["replay", str(document["recording"])]))
            console.print(f"\n{messages.say(hint, self.language)}", soft_wrap=True)
        raise typer.Exit(exit_status(document))


def exit_status(document: ResultJson) -> int:
    return EXIT_STATUS.get(document["verdict"], NO_RESULT)


def print_json(document: Any) -> None:
    """In pieces, since `json.dumps` would hold several times the text of a long table."""
    encoder = json.JSONEncoder(indent=2, ensure_ascii=(sys.stdout.encoding or "").lower() != "utf-8")
    chunks = encoder.iterencode(document)
    while text := "".join(islice(chunks, 10_000)):
        sys.stdout.write(text)
    print()


def number(text: str) -> float:
    """A number with a decimal point or a decimal comma."""
    try:
        return typed_number(str(text))
    except ValueError:
        raise typer.BadParameter(f"`{text}` is not a number.") from None


def _number_for(option: str, text: str) -> float:
    try:
        refuse_thousands(option, text)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None
    return number(text)


def judges(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options of every procedure, and hand them to it as its parameter `judging`."""
    options = _options_for_help()

    @functools.wraps(command)
    def wrapper(profile: str | None, data: Path | None, json: bool, lang: str, **arguments: Any) -> None:
        values = {each.key: _plain(arguments.pop(each.attribute)) for each, _ in options}
        given = {key: value for key, value in values.items() if value is not None and value is not False}
        command(judging=Judging(profile, given, Archive(data), json, messages.known_language(lang)), **arguments)

    shared: list[tuple[str, Any, Any]] = [
        ("profile", _ProfileOption, None),
        ("data", DataOption, None),
        ("json", JsonOption, False),
        ("lang", _LanguageOption, "en"),
    ]
    shared += [(each.attribute, *_parameter(each, takers)) for each, takers in options]
    add_options(wrapper, shared, replacing="judging")
    return wrapper


def _options_for_help() -> list[tuple[Option, list[str]]]:
    """Pair each option with the procedures that take it, or with none if all do. The shared ones come first."""
    takers: dict[str, list[str]] = {attribute: [] for attribute in CommonOptions.model_fields}
    for name, definition in catalog.definitions().items():
        for attribute in definition.options.model_fields:
            if attribute not in CommonOptions.model_fields:
                takers.setdefault(attribute, []).append(name)
    options = {each.attribute: each for each in with_every_option(Options).described()}
    return [(options[each], takers[each]) for each in sorted(takers, key=lambda each: len(takers[each]) == 1)]


def _parameter(option: Option, takers: Sequence[str]) -> tuple[Any, bool | None]:
    """Return the annotation and the default that make typer accept an option. Pydantic then checks its value."""
    text, panel = option.field.description or "", f"The {takers[0]} test" if takers else "Any test"
    if len(takers) > 1:
        text, panel = f"{text} For: {', '.join(takers)}.", "Several tests"
    kind: Any = {OptionKind.FLAG: bool, OptionKind.INTEGER: int}.get(option.kind, str)
    parser: dict[str, Any] = {}
    if option.key == "limit":
        parser = {"parser": lambda text: text if "%" in text else number(text), "metavar": "NUMBER[%]"}
    elif option.kind is OptionKind.NUMBER:
        parser = {"parser": lambda text: _number_for(option.key, text), "metavar": "NUMBER"}
    elif option.choices:
        choice = StrEnum("choice", {f"choice_{at}": each for at, each in enumerate(option.choices)})  # type: ignore[misc]
        kind = choice
    if option.kind is OptionKind.CHOICES:
        kind = list[kind]
    text = text.replace("[", r"\[")  # rich would take `[mm]` for markup
    declared = typer.Option(flag(option.key), help=text, rich_help_panel=panel, **parser)
    return (Annotated[bool, declared], False) if kind is bool else (Annotated[kind | None, declared], None)


def _plain(value: Any) -> Any:
    """Turn typer's choices back into text."""
    if isinstance(value, list):
        return [_plain(each) for each in value]
    return value.value if isinstance(value, StrEnum) else value


def command_line(arguments: Sequence[str]) -> str:
    """As the user can paste it, also where `sootline` is not on the PATH."""
    program = sys.argv[0] if Path(sys.argv[0]).stem == "sootline" else "sootline"
    if str(Path(program).parent) in os.get_exec_path():
        program = "sootline"
    elif Path(program).is_relative_to(Path.cwd()):
        program = str(Path(program).relative_to(Path.cwd()))
    return (subprocess.list2cmdline if sys.platform == "win32" else shlex.join)([program, *arguments])
