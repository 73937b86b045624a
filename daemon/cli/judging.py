"""What the commands that judge a test share: their options, and how they end."""

import functools
import inspect
import json
import os
import shlex
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from types import NoneType
from typing import Annotated, Any, NoReturn, get_args, get_origin

import typer
from pydantic.fields import FieldInfo

from ...config import messages
from ...config.documents import Document
from ...config.notices import Notice
from ...config.numerals import typed_number
from ..procedures.base import Origin
from ..procedures.options import Options, refuse_thousands
from ..records.archive import Archive
from ..reports.console import open_console
from ..reports.terminal import print_result
from ..station.config import Station
from ..station.plan import Plan
from ..station.profiles import load_profile

EXIT_STATUS = {"pass": 0, "conditional_pass": 0, "measured": 0, "fail": 1, "conditional_fail": 1}
UNREADABLE, NO_RESULT = 2, 3

ProcedureArgument = Annotated[str, typer.Argument(help="smoke, noise, bench or idle-gas.")]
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
        places = {(key,): f"--{key.replace('_', '-')}" for key in self.options}
        options = Document(defaults | dict(self.options), dict(places.items())).validate(Options)
        return Plan(station, load_profile(self.profile, procedure), options, origin)

    def conclude(self, document: Mapping[str, Any]) -> NoReturn:
        """Show a test that has just been recorded, and exit with its status."""
        if self.json:
            print_json(document)
            for reason in document["reasons"]:
                print(messages.retell(reason, self.language), file=sys.stderr)
        else:
            console = open_console()
            print_result(console, document, self.language)
            hint = Notice("replay_it", command=command_line(["replay", document["recording"]]))
            console.print(f"\n{messages.say(hint, self.language)}", soft_wrap=True)
        raise typer.Exit(exit_status(document))


def exit_status(document: Mapping[str, Any]) -> int:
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
    """Gives a command every option of a test, and hands them to it as its parameter `judging`."""
    fields = {field.alias or name: (name, field) for name, field in Options.model_fields.items()}

    @functools.wraps(command)
    def wrapper(profile: str | None, data: Path | None, json: bool, lang: str, **arguments: Any) -> None:
        values = {key: arguments.pop(name) for key, (name, _) in fields.items()}
        given = {key: value for key, value in values.items() if value is not None and value is not False}
        command(judging=Judging(profile, given, Archive(data), json, messages.known_language(lang)), **arguments)

    own = [each for each in inspect.signature(command).parameters.values() if each.name != "judging"]
    shared: list[tuple[str, Any, Any]] = [
        ("profile", _ProfileOption, None),
        ("data", DataOption, None),
        ("json", JsonOption, False),
        ("lang", _LanguageOption, "en"),
    ]
    shared += [(name, *_option(key, field)) for key, (name, field) in fields.items()]
    keyword = inspect.Parameter.KEYWORD_ONLY
    parameters = own + [
        inspect.Parameter(name, keyword, default=value, annotation=kind) for name, kind, value in shared
    ]
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {each.name: each.annotation for each in parameters}
    return wrapper


def _option(key: str, field: FieldInfo) -> tuple[Any, bool | None]:
    """The annotation and the default of one field of `Options`."""
    kind: Any = field.annotation
    if get_origin(kind) is not list:
        kind = next((each for each in get_args(kind) if each is not NoneType), kind)
    parser: dict[str, Any] = {}
    if key == "limit":
        kind = str
        parser = {"parser": lambda text: text if "%" in text else number(text), "metavar": "NUMBER[%]"}
    elif kind is float:
        parser = {"parser": lambda text: _number_for(key, text), "metavar": "NUMBER"}
    option = typer.Option(f"--{key.replace('_', '-')}", help=field.description, rich_help_panel="The test", **parser)
    return (Annotated[bool, option], False) if kind is bool else (Annotated[kind | None, option], None)


def command_line(arguments: Sequence[str]) -> str:
    """As the user can paste it, also where `sootline` is not on the PATH."""
    program = sys.argv[0] if Path(sys.argv[0]).stem == "sootline" else "sootline"
    if str(Path(program).parent) in os.get_exec_path():
        program = "sootline"
    elif Path(program).is_relative_to(Path.cwd()):
        program = str(Path(program).relative_to(Path.cwd()))
    return (subprocess.list2cmdline if sys.platform == "win32" else shlex.join)([program, *arguments])
