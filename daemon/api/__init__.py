"""Run, judge, verify and report tests from Python. docs/python-api.md describes this; other modules may change.

Each function does what the command of its name does, and takes that command's options as keywords: `--rated-rpm 4000`
is `rated_rpm=4000`, and `--class` is `class_`. A path is text or a `Path`, and a number may be numpy's, or text.

Nothing here prints or exits. A fail, an invalid test and an altered recording are answers, and are returned. A mistake
in an argument or a file raises `InputError`, or `MetrologyError` if it lies in a budget's mathematics. What a
station's policy refuses raises `PolicyError`, which is an `InputError`.
"""

# A function imports what only it needs, since each command starts by importing this module.

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ...config.messages import ENGLISH
from ...config.notices import InputError
from ..metrology.errors import MetrologyError
from ..procedures.base import Origin
from ..station.admission import PolicyError, admit
from ..station.config import Station
from ..station.offline import judge_entered, judge_trace
from . import arguments
from .arguments import AnyPath, ArgumentError, Recorded, Value
from .corrections import amend, annul, approve
from .prompts import Abort, Callback, follow, quiet_log
from .results import Record, Replayed, Result, Verification, View, WrittenReport

__all__ = [
    "Abort", "ArgumentError", "InputError", "MetrologyError", "PolicyError", "Record", "Replayed", "Result",
    "Verification", "View", "WrittenReport", "amend", "annul", "approve", "enter", "replay", "report", "run", "verify",
]  # fmt: skip


def enter(
    procedure: str,
    values: Iterable[Value] | str,
    *,
    station: AnyPath | Station | None = None,
    profile: AnyPath | None = None,
    data: AnyPath | None = None,
    lang: str = ENGLISH,
    **options: Any,
) -> Result:
    """Judge values that were read off a meter, and record the test in the folder `data`.

    Each value is a number, or text as the command takes it. A pair stands for two numbers with a slash between them.

    >>> result = enter("smoke", [0.52, 0.47, 0.34, 0.43, 0.459, 0.43], limit=2.5, data="tests")
    >>> result.verdict, round(result.result.value, 3)
    ('pass', 0.415)
    >>> enter("idle-gas", [(0.4, 90), "0.2/60"], class_="three-way", data="tests").verdict
    'pass'
    """
    given = arguments.options(enter, options)
    language = arguments.language(lang)
    plan = arguments.plan(arguments.text(procedure, "procedure"), station, profile, given, Origin.ENTERED)
    typed = arguments.typed_values(values)
    archive = arguments.archive(data)
    with arguments.refusals_logged(archive, f"enter {procedure}"):
        return Result(judge_entered(admit(plan, archive), typed, archive), language)


def replay(
    path: Recorded,
    *,
    procedure: str | None = None,
    column: Mapping[str, str] | Iterable[str] | str | None = None,
    station: AnyPath | Station | None = None,
    profile: AnyPath | None = None,
    data: AnyPath | None = None,
    lang: str = ENGLISH,
    **options: Any,
) -> Replayed:
    """Judge a recording again from its bytes, or judge another logger's trace.

    A recording is named by its path, its id or its result, and is only read. With an option, a `profile` or a `station`
    it is judged under those. A trace becomes a new test, of `procedure`; `column` maps a quantity to its heading there.

    >>> first = enter("noise", [84.1, 85.0, 84.6], limit=90, data="tests")
    >>> replay(first.recording).differences
    []
    >>> stricter = replay(first.id, limit=80, data="tests")
    >>> stricter.verdict, stricter.stored_verdict
    ('fail', 'pass')
    """
    from ..records.recording import is_recording
    from ..station import replay as recordings

    given = arguments.options(replay, options)
    language = arguments.language(lang)
    procedure = arguments.text(procedure, "procedure") if procedure else None
    archive = arguments.archive(data)
    file = arguments.recording(path, archive, "path")
    if not is_recording(file):
        plan = arguments.plan(procedure, station, profile, given, Origin.TRACE)
        with arguments.refusals_logged(archive, f"replay {file.name}"):
            return Replayed(judge_trace(admit(plan, archive), file, archive, arguments.columns(column)), language)
    lent = None if station is None else arguments.station(station)
    again = recordings.replay(file, profile=arguments.profile(profile), options=given, station=lent)
    if procedure and (recorded := again.result["procedure"]) not in (procedure, None):
        raise InputError(f"{file}: holds a {recorded} test, not {procedure}. Leave out --procedure.")
    return Replayed(again.result, language, again)


def run(
    procedure: str,
    on_prompt: Callback | None = None,
    *,
    station: AnyPath | Station,
    on_view: Callback | None = None,
    profile: AnyPath | None = None,
    data: AnyPath | None = None,
    lang: str = ENGLISH,
    **options: Any,
) -> Result:
    """Run one test on the instruments of a station file, and return when it has been recorded.

    `on_prompt` is called with a `View` at each new prompt. If `view.confirm` is true, the prompt is a question: return
    True to confirm it, or the value if `view.asks_value`. A question that gets None or False is put again each second.
    `on_view` is called about twelve times a second, for a live display, and may answer in the same way.

    Both are called in the caller's thread, and may block while the test goes on. Raising `Abort` in either gives an
    `aborted` result. Any other exception, Ctrl-C included, aborts the test too, and is raised once that is recorded.

    >>> def operator(view):
    ...     return view.state not in ("oil", "calibration")  # confirming these would override a failed check
    >>> run("smoke", operator, station="simulated-station.yaml", limit=2.5, data="tests").verdict
    'pass'
    """
    from ..station.lane import Lane

    given = arguments.options(run, options)
    language = arguments.language(lang)
    arguments.callbacks(on_prompt=on_prompt, on_view=on_view)
    plan = arguments.plan(arguments.text(procedure, "procedure"), station, profile, given, Origin.LIVE)
    if not (on_prompt or on_view or plan.options.unattended):
        raise ArgumentError("nobody would answer this test's questions. Give `on_prompt`, or else `unattended=True`.")
    archive = arguments.archive(data)
    with arguments.refusals_logged(archive, f"run {procedure}"), Lane(archive) as lane:
        lane.log = quiet_log()
        return Result(follow(lane.start(admit(plan, archive)), language, on_prompt, on_view), language)


def verify(
    files: Recorded | Iterable[Recorded] | None = None,
    *,
    data: AnyPath | None = None,
    key: AnyPath | None = None,
    on_finding: Callable[[Record], object] | None = None,
    **unknown: Any,
) -> Verification:
    """Check that recordings are as they were sealed. Without `files`, check all of `data`, and that none was deleted.

    The seals must be by the key of the folder `data`, or by the public key in the file `key`. A data folder may stand
    for `files`, and it or a `Result` needs no `data`. `on_finding` gets each entry of `tests` once it is known.

    >>> result = enter("noise", [84.1, 85.0, 84.6], data="lane-2")
    >>> verify(data="lane-2").intact
    True
    >>> [test.state for test in verify(result.recording, key="lane-2/station-key.pub").tests]
    ['intact']
    """
    from ..records.keys import public_keys
    from ..station import verification

    arguments.refuse_keywords(verify, unknown)
    arguments.callbacks(on_finding=on_finding)
    archive, paths = arguments.to_verify(files, data)
    trusted = archive if data is None else arguments.archive(data)
    keys = trusted.public_keys() if key is None else public_keys(arguments.path(key, "key"))
    findings = (
        (verification.verify(each, keys) for each in paths) if paths else verification.verify_folder(archive, keys)
    )
    tests = []
    for finding in findings:
        tests.append(finding.as_json())
        if on_finding:
            on_finding(Record(tests[-1]))
    unguarded = not paths and not archive.ledger.path.exists() and bool(archive.paths())
    warning = f"{archive.ledger.path} is missing, so a deletion of the newest tests would not show."
    return Verification(tests, archive.folder, [warning] if unguarded else [])


def report(
    recording: Recorded | Iterable[Recorded],
    output: AnyPath,
    *,
    lang: str = ENGLISH,
    data: AnyPath | None = None,
    key: AnyPath | None = None,
    certificate: bool = False,
    **unknown: Any,
) -> WrittenReport:
    """Write a test's report to `output`, whose name ends in .pdf or .html.

    With `data` or `key`, the test must have been sealed by that station. A recording that is cut or altered still gets
    a report, which says so and states no result, so look at `intact`. With `certificate`, it is the customer's one
    page instead, and `recording` may be several tests of one vehicle.

    >>> result = enter("noise", [84.1, 85.0, 84.6], data="tests")
    >>> written = report(result, "noise.html", lang="uk")
    >>> written.path.name, written.intact
    ('noise.html', True)
    """
    from ..records.keys import PUBLIC_NAME, public_keys
    from ..reports.formats import format_of
    from ..reports.publish import compose, compose_certificate, write_report

    arguments.refuse_keywords(report, unknown)
    target = arguments.path(output, "output")
    format_of(target)
    archive = arguments.archive(data)
    keys = None
    if key is not None:
        keys = public_keys(arguments.path(key, "key"))
    elif data is not None and not (keys := archive.public_keys()):
        raise InputError(f"{data}: holds no {PUBLIC_NAME}. Give the data folder of the station that ran the test.")
    sources = [arguments.recording(each, archive, "recording") for each in arguments.one_or_more(recording)]
    if certificate:
        content, source, fault = compose_certificate(sources, arguments.language(lang), keys)
    elif len(sources) == 1:
        source = sources[0]
        content, fault = compose(source, arguments.language(lang), keys)
    else:
        raise InputError(f"a report is of one test, not {len(sources)}. For several on one page, add --certificate.")
    write_report(content, target)
    return WrittenReport(target, source, fault)
