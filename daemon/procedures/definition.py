"""A procedure's definition: all that the rest of Sootline knows of it. docs/adding-a-procedure.md shows one in full.

Every command reads every definition, to know the options. So this module imports no state machine, and a definition
may name a heavy part as `"package.module:name"`, which is imported when it is first used.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from enum import StrEnum, auto
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar, cast

from ...config.messages import ENGLISH, catalogue
from ...config.notices import InputError, Notice
from .option_groups import OptionGroup

if TYPE_CHECKING:
    from ..documents import ResultJson
    from .base import Procedure, Profile, Setup
    from .conformity import Limit

T = TypeVar("T")
Start = Callable[["Setup[Any]"], "Procedure"]  # usually the class of a state machine


class Role(NamedTuple):
    """A kind of instrument. Its noun is the message `role.<name>`."""

    name: str  # its key under `instruments` in a station file
    reads: Sequence[str]  # a driver fits the role if it gives one of these quantities
    certified: Sequence[str] = ()  # the lines of its certificate, which `init` asks for
    option: str = ""  # names its driver in `init`, `demo` and `simulate`, as in `smoke_meter`; default: the name

    @property
    def driver_option(self) -> str:
        return self.option or self.name

    @property
    def noun(self) -> str:
        """Its English name, as it stands inside a sentence."""
        title = catalogue(ENGLISH).get(f"role.{self.name}", self.name)
        return title if title[:2].isupper() else title[0].lower() + title[1:]


class Cue(StrEnum):
    """What a prompt asks of the operator. It sets the prompt's colour, shape and beep."""

    WAIT = auto()
    GO = auto()
    HOLD = auto()
    STOP = auto()


class Prompt(NamedTuple):
    """How one state of a test is shown. Its word in large letters is the message `state.<state>`."""

    plc_code: int  # once released, a number keeps its meaning
    cue: Cue = Cue.WAIT
    off_pedal: bool = False  # a gauge then gives no advice, since "higher" would contradict the prompt
    override: bool = False  # confirming it overrides the check that has the state's name, which a policy may forbid


class Typed(NamedTuple):
    """The values that a person may type in, for a meter that has no PC link."""

    help: str  # how one is written, in a few English words; the console prefers the message `console.values.<name>`
    start: Start | str | None = None  # the machine that takes them, if it is not the live one


class Trace(NamedTuple):
    """The columns that a procedure reads from another logger's table."""

    needs: Sequence[Sequence[str]]  # one quantity of each group; with no group, a table of points is read too
    judged: Sequence[str] | None  # a doubtful column of one of these is an error; None: of any quantity
    brief: bool = False  # the test takes seconds, so a time with no unit that steps by ten or more is in milliseconds
    start: Start | str | None = None  # the machine that takes its rows, if it is not the live one


class Check(NamedTuple):
    """A routine check of an instrument against a reference, which a station's policy may ask for."""

    name: str  # its key under `policy.checks`, and the key of its facts in its result
    role: str  # the instrument that it checks
    reference: str  # the key of its profile that takes the reference's value
    quantity: str  # what is read. The facts hold the reference's value under this name, `deviation` and `within`
    most: float  # a reference above this is in another unit, or has lost its decimal mark
    least: float = 0.0  # a reference below this is too near zero to test the instrument's span
    tolerances: tuple[str, ...] = ()  # the keys of its profile under which a larger value is easier to pass


class _Importable(Generic[T]):
    """A field of a dataclass that takes an object or its name, and always gives the object."""

    def __init__(self, *default: T) -> None:
        self._default = default

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __set__(self, instance: object, value: T | str) -> None:
        vars(instance)[self._name] = value

    def __get__(self, instance: object | None, owner: type) -> T:
        if instance is None and not self._default:
            raise AttributeError(self._name)  # this is how `dataclass` learns that a field has no default
        return imported(self._default[0] if instance is None else vars(instance)[self._name])


def imported(value: T | str) -> T:
    """Import what a definition names as `package.module:name`. Anything but text is returned as it is."""
    try:
        return cast(T, resolve_name(value) if isinstance(value, str) else value)
    except Exception as error:
        if str(value).startswith("sootline."):
            raise
        raise InputError(f"`{value}` cannot be loaded ({error!r}). Mend or remove its package.") from None


TACHOMETER = Role("tachometer", ["rpm"])
COMMON_PROMPTS = {
    "connecting": Prompt(1),
    "warming": Prompt(2),
    "calibration": Prompt(3, override=True),
    "probe_in": Prompt(8),
    "done": Prompt(11),
    "invalid": Prompt(12),
}


@dataclass(frozen=True)
class Definition:
    """A procedure's package offers one, as `DEFINITION`."""

    default_profile: str
    profile: _Importable[type["Profile"]] = _Importable()
    start: _Importable[Start] = _Importable()  # once it is declared, this begins a test of any origin
    needs: Sequence[str] | None = ()  # the roles without which it cannot run live; None: all that the station has
    uses: Sequence[str] = ()  # it needs these too, if the station has them
    extras: Sequence[str] = ()  # these only add information, and their faults end nothing
    stand_in_for_speed: Sequence[str] = ()  # with no tachometer, the first of these that reads the speed serves
    limit_slip: _Importable[Callable[[Any, float], Notice | None] | None] = _Importable(None)  # why a limit is refused
    limit_may_be_opacity: bool = False
    _: KW_ONLY
    options: type[OptionGroup] = OptionGroup
    result: _Importable[type["ResultJson"] | None] = _Importable(None)  # the type of its result, for OpenAPI
    # It finds the limit before a test starts. None: only `--limit` gives one.
    limit: _Importable[Callable[["Setup[Any]"], "Limit | None"] | None] = _Importable(None)
    roles: Sequence[Role] = ()  # the kinds of instrument that it brings in
    typed: Typed | None = None  # None: its values cannot be typed in
    trace: Trace | None = None  # None: it judges no trace
    prompts: Mapping[str, Prompt] = field(default_factory=dict)  # by state, beside `COMMON_PROMPTS`
    shown: Sequence[str] = ()  # the quantities on the screen; the first is plotted
    # Those of them that no instrument sends, each with its function of the other values. They only inform.
    derived: Mapping[str, Callable[[Mapping[str, float]], float | None]] = field(default_factory=dict)
    pages: str | None = None  # names its renderer, a `Pages`; None: the standard one
    scene: str | None = None  # names the module that simulates it, for `demo` and `simulate`
    plc_unit: float = 1.0  # how many of the result's unit count as one in the PLC's limit and result
    purge_cycles: int | None = None  # `repeatability` pools the peaks after so many valid cycles; None: it pools none
    checks_instrument: bool = False  # it tests no vehicle, and so is offered in no list
    check: Check | None = None  # where it checks an instrument, how the station keeps track of that
    added_later: Sequence[str] = ("limit",)  # those of its options that `amend` may add to a test that lacked them
    rank: int = 100  # its place among the shipped procedures; the first is the default

    def __post_init__(self) -> None:
        vars(self)["_live_start"] = vars(self)["start"]
        if self.check or not self.checks_instrument:  # any other check says itself how it is run
            vars(self)["start"] = self._start_by_origin

    @property
    def live(self) -> bool:
        """Whether it runs on instruments. One that needs none takes only typed values or traces."""
        return self.needs is None or bool(self.needs)

    @property
    def every_prompt(self) -> dict[str, Prompt]:
        return COMMON_PROMPTS | dict(self.prompts)

    def with_derived(self, values: Mapping[str, float]) -> dict[str, float]:
        """Add to some readings each derived quantity that they are enough for."""
        worked_out = {name: derive(values) for name, derive in self.derived.items()}
        return {name: value for name, value in worked_out.items() if value is not None} | dict(values)

    def import_machines(self) -> None:
        """Import now what would else be imported as a test starts."""
        for way in (None, self.typed, self.trace):
            self._machine(way)

    def _machine(self, way: object) -> Start:
        machine: Start = imported(getattr(way, "start", None) or vars(self)["_live_start"])
        return machine

    def _start_by_origin(self, setup: "Setup[Any]") -> "Procedure":
        name = setup.profile.procedure
        ways = {  # by origin: whether it is declared, what it is called, and how it is asked for
            "live": (self.live, "live readings", f"run `sootline run {name}`"),
            "entered": (self.typed, "typed values", f"type the values with `sootline enter {name}`"),
            "trace": (self.trace, "table", f"give a table of readings to `sootline replay FILE --procedure {name}`"),
        }
        way, noun, _ = ways[setup.origin]
        if not way:
            if self.check:
                raise InputError(f"this check takes no {noun}. Run `sootline check STATION --{self.check.name} K`.")
            remedies = ", or ".join(remedy for declared, _, remedy in ways.values() if declared)
            raise InputError(f"the {name} test takes no {noun}. Instead, {remedies}.")
        return self._machine(way)(setup)
