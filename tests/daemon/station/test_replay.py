import json
import os
import tracemalloc
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sootline.config.notices import InputError
from sootline.daemon.records import recording
from sootline.daemon.records.archive import Archive
from sootline.daemon.records.recording import Recording
from sootline.daemon.station.replay import replay, trace
from sootline.drivers.events import Event, Kind

from support.archives import typed_test
from support.rig import Rig, codes, plan_for, scene_of, simulated_test
from support.system import DATA


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("replay")


@pytest.fixture(scope="module")
def live(folder):
    """The path and the result of a whole smoke test, which passes."""
    result = simulated_test(archive=Archive(folder))[1]
    return Path(result["recording"]), result


@pytest.fixture(scope="module")
def short_lines(folder):
    scene = scene_of()
    rig = Rig(scene, plan_for(scene), Archive(folder)).run_until(0.2)
    rig.unplug("smoke")
    rig.apply(Event(rig.now_s, Kind.ABORT, data="aborted_by_operator"))
    rig.run()
    return rig.recorder.path.read_bytes().splitlines(keepends=True)


def saved(folder, *parts):
    (folder / "copy.jsonl").unlink(missing_ok=True)  # some file systems sync a file that is overwritten
    (folder / "copy.jsonl").write_bytes(b"".join(parts))
    return folder / "copy.jsonl"


def test_a_replay_is_the_live_result(live, sootline):
    path, result = live
    ran = sootline("replay", path, "--json")
    assert (ran.status, ran.json) == (0, result)
    assert "identical" in ran.err


def test_a_trace_that_goes_on_after_its_test_is_kept_whole_and_verifies(sootline, archive):
    source = DATA / "traces" / "smoke-slow-press.csv"
    path = Path(sootline("replay", source, "--data", archive.folder, "--json").json["recording"])
    rows = [event for event in Recording(path).events() if event.kind is Kind.ROW]
    assert len(rows) == len(source.read_text().splitlines()) - 1
    assert sootline("verify", "--data", archive.folder).status == 0


def test_another_limit_judges_again_and_touches_nothing(live, sootline, folder):
    path, result = live
    before = {each: each.read_bytes() for each in folder.rglob("*") if each.is_file()}
    ran = sootline("replay", path, "--limit", "0,1", "--data", folder, "--json")
    assert (ran.status, ran.json["verdict"], ran.json["result"]) == (1, "fail", result["result"])
    assert (ran.json["rejudged"], ran.json["stored_verdict"]) == (True, "pass")
    assert {each: each.read_bytes() for each in folder.rglob("*") if each.is_file()} == before


def test_a_stricter_profile_finds_the_recorded_cycles_wanting(live, sootline, write):
    profile = write("strict.yaml", "extends: dstu-4276\nvoid: {rest_under_s: 60}\n")
    ran = sootline("replay", live[0], "--profile", profile, "--json")
    assert (ran.status, ran.json["verdict"], ran.json["profile"]) == (3, "invalid", "strict")


@pytest.mark.parametrize(
    ("arguments", "words"), [(["--limit", "-1"], "--limit"), (["--procedure", "noise"], "holds a smoke test")]
)
def test_a_wrong_option_is_named(live, sootline, arguments, words):
    ran = sootline("replay", live[0], *arguments)
    assert (ran.status, words in ran.err) == (2, True)


def test_a_difference_is_shown_and_is_no_pass(archive, sootline):
    path = typed_test(archive, limit=1)
    path.write_bytes(path.read_bytes().replace(b'"data":"0.46"', b'"data":"0.50"'))
    ran = sootline("replay", path)
    assert ran.status == 3
    assert "result.value: stored 0.43" in ran.out
    assert "replayed 0.44" in ran.out


def test_other_reasons_for_an_invalid_test_differ_whichever_release_gave_them(sootline):
    path = Path(sootline("enter", "smoke", "0.9", "0.4", "0.9", "0.4", "--json").json["recording"])
    content = path.read_bytes().replace(b'"reasons":[{"code":"', b'"reasons":[{"code":"other_')
    path.write_bytes(content.replace(b'"software":"', b'"software":"0.', 1))
    assert any(each.startswith("reasons: stored other_") for each in replay(path).differences)


def test_a_stored_result_that_lacks_its_verdict_differs(archive):
    path = typed_test(archive)
    path.write_bytes(b"".join(path.read_bytes().splitlines(keepends=True)[:-2]) + b'{"result":{"format":1}}\n')
    assert "verdict: stored None, replayed 'measured'" in replay(path).differences


def test_one_bad_file_does_not_stop_the_others(live, sootline):
    ran = sootline("replay", "absent.jsonl", live[0], "--json")
    assert (ran.status, ran.json) == (2, [live[1]])
    assert "absent.jsonl: cannot be read" in ran.err


def test_a_cut_at_every_byte_keeps_the_events_before_it(short_lines, folder):
    content = b"".join(short_lines)
    path = saved(folder, content)
    events = list(Recording(path).events())
    for size in reversed(range(len(content))):
        os.truncate(path, size)
        cut = Recording(path)
        whole = content[: size + 1].count(b"\n")  # a line that lacks only its end is whole
        assert (cut.header is not None, list(cut.events())) == (whole > 0, events[: max(0, whole - 1)])
        assert (cut.result is not None, cut.seal) == (whole >= len(short_lines) - 1, None)


@settings(max_examples=20)
@given(st.data())
def test_a_recording_cut_at_any_byte_replays_as_aborted_until_the_test_ends(live, folder, data):
    path, result = live
    content = path.read_bytes()
    ended = content.rindex(b'\n{"result"')
    size = data.draw(st.integers(0, 9000) | st.integers(0, ended - 1) | st.integers(ended - 9, len(content)))
    again = replay(saved(folder, content[:size]))
    if size < ended:
        assert (again.result["verdict"], again.result["result"]) == ("aborted", None)
        assert codes(again.result["reasons"]) == ["recording_cut"]
    else:
        assert (again.result["verdict"], again.result["result"], again.differences) == ("pass", result["result"], [])


@pytest.mark.parametrize("size", [0, 5, 300, -1])
def test_the_command_shows_a_cut_recording(short_lines, folder, sootline, size):
    ran = sootline("replay", saved(folder, b"".join(short_lines[:9])[:size]))
    assert (ran.status, "ABORTED" in ran.out, "cut short" in ran.out) == (3, True, True)


def test_a_recording_saved_by_notepad_replays(archive, folder):
    content = typed_test(archive).read_bytes().replace(b"\n", b"\r\n")
    again = replay(saved(folder, b"\xef\xbb\xbf", content, b"\r\n"))
    assert (again.stored["verdict"], again.differences) == ("measured", [])


@pytest.mark.parametrize(
    "line",
    [
        b"garbage",
        b"\xff\xfe",
        b"[]",
        b"{}",
        b"[" * 100_000,
        b'{"t":NaN,"kind":"tick"}',
        b'{"t":1e999,"kind":"tick"}',
        b'{"t":-1,"kind":"tick"}',
        b'{"t":' + b"9" * 400 + b',"kind":"tick"}',
        b'{"t":0,"kind":"dance"}',
        b'{"t":0,"kind":"rx","source":"smoke","data":"zz"}',
        b'{"t":0.0,"kind":"rx","source":"smoke","data":"%b","chain":"0"}' % (b"07" * 200_000),
        b'{"t":0,"kind":"tick"}{"t":0,"kind":"tick"}',
    ],
    ids=lambda line: ascii(line[:30]),
)
def test_a_damaged_line_is_named(short_lines, folder, line):
    with pytest.raises(InputError, match=r"copy\.jsonl, line 2: the recording is damaged"):
        replay(saved(folder, short_lines[0], line, b"\n", *short_lines[1:]))


def test_an_endless_line_is_refused_unread(short_lines, folder, monkeypatch):
    monkeypatch.setattr(recording, "LONGEST_LINE_BYTES", 20_000)
    with pytest.raises(InputError, match="line 2"):
        replay(saved(folder, short_lines[0], b"x" * 100_000))


def places(value, above=()):
    items = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    return [place for key, item in items for place in ((*above, key), *places(item, (*above, key)))]


JUNK = [None, True, 0, -1, 1e308, 10**400, float("nan"), "", "x", "\ud800\x1b[2J", [], [[]], {}, {"x": None}]


@settings(max_examples=120)
@given(st.data())
def test_any_value_in_any_place_gives_a_result_or_a_message(short_lines, folder, data):
    at = data.draw(st.sampled_from([0, 0, 1, 3, 4, -4, -3, -2, -1]))
    content = holder = json.loads(short_lines[at])
    *above, key = data.draw(st.sampled_from(places(content)))
    for step in above:
        holder = holder[step]
    holder[key] = data.draw(st.sampled_from(JUNK))
    lines = [*short_lines]
    lines[at] = json.dumps(content).encode() + b"\n"
    path = saved(folder, *lines)
    try:
        assert replay(path).result["verdict"] in ("aborted", "invalid")
    except InputError as error:
        assert str(path) in str(error)


def test_the_trace_holds_each_cycles_peak(live):
    path, result = live
    series = trace(path)
    assert max(value for _, value in series["k"]) == pytest.approx(max(c["peak"] for c in result["cycles"]), abs=0.02)
    times = [time_s for time_s, _ in series["rpm"]]
    assert times == sorted(times)
    assert "condition" not in series


def test_memory_does_not_grow_with_the_recording(archive, sootline, write):
    def peak_bytes(rows):
        source = write("idle.csv", "time_s,k,rpm\n" + "".join(f"{row / 10},0.02,800\n" for row in range(rows)))
        path = Path(sootline("replay", source, "--data", archive.folder, "--json").json["recording"])
        tracemalloc.start()
        try:
            replay(path)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak_bytes(10_000) < peak_bytes(2000) + 50_000
