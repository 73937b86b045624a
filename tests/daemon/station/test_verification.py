import hashlib
import json
import re
import shutil
import tempfile

import pytest

from sootline.daemon.records.archive import Archive
from sootline.daemon.records.keys import SigningKey, station_key
from sootline.daemon.records.recording import Recording
from sootline.daemon.records.seals import make_seal
from sootline.daemon.station.rules import RULES_VERSION
from sootline.daemon.station.session import Session
from sootline.daemon.station.verification import State, verify, verify_archive
from sootline.drivers.events import Event, Kind

from support.archives import running_test, typed_test
from support.rig import Rig, plan_for, scene_of


@pytest.fixture
def lines(archive):
    """Of a live test that was aborted after a second."""
    scene = scene_of()
    rig = Rig(scene, plan_for(scene), archive).run_until(1.0)
    rig.apply(Event(rig.now_s, Kind.ABORT, data="aborted_by_operator"))
    rig.run()
    return rig.recorder.path.read_bytes().splitlines(keepends=True)


@pytest.fixture
def check(archive, tmp_path):
    def check_lines(lines):
        (tmp_path / "copy.jsonl").unlink(missing_ok=True)  # some file systems sync a file that is overwritten
        (tmp_path / "copy.jsonl").write_bytes(b"".join(lines))
        return verify(tmp_path / "copy.jsonl", archive.public_keys())

    return check_lines


def chained_again(lines):
    """What anyone can do without the key."""
    content = b""
    for line in lines:
        content += line[: line.rindex(b',"chain":')]
        content += b',"chain":"%b"}\n' % hashlib.sha256(content).hexdigest()[:16].encode()
    return content


def sealed(content, key):
    return [content, make_seal(key, "forged", hashlib.sha256(content).hexdigest(), None, recovered=False)]


def problems(archive):
    return [(each.state, each.id) for each in verify_archive(archive, archive.public_keys()) if not each.intact]


def test_an_untouched_copy_is_intact(lines, check):
    finding = check(lines)
    assert finding.intact
    assert finding.seal.fingerprint == hashlib.sha256(lines[-1]).hexdigest()


EDITS = {
    "changed": lambda lines, at: [*lines[:at], lines[at].replace(b":", b": ", 1), *lines[at + 1 :]],
    "dropped": lambda lines, at: lines[:at] + lines[at + 1 :],
    "repeated": lambda lines, at: lines[: at + 1] + lines[at:],
    "moved": lambda lines, at: [*lines[:at], *lines[at + 1 :], lines[at]] if lines[at + 1 :] else lines[::-1],
    "blank line added": lambda lines, at: [*lines[:at], b"\n", *lines[at:]],
    "cut inside": lambda lines, at: [*lines[:at], lines[at][:-1]],
    "cut before": lambda lines, at: lines[: max(at, 1)],
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_to_any_line_is_found(lines, check, edit):
    assert len(lines) > 20
    assert {check(EDITS[edit](lines, at)).state for at in range(len(lines))} == {State.ALTERED}


def test_a_change_to_any_byte_of_the_seal_or_the_opening_is_found(lines, check):
    content = b"".join(lines)
    for at in [*range(40), *range(len(content) - len(lines[-1]) - 30, len(content))]:
        for bit in (0x01, 0x20):  # the second changes a letter's case
            assert check([content[:at], bytes([content[at] ^ bit]), content[at + 1 :]]).state is State.ALTERED, at


def test_the_first_altered_line_is_named(lines, check):
    lines[7], lines[8] = lines[8], lines[7]
    assert "line 8" in check(lines).detail


@pytest.mark.parametrize("more", [b"\n", b" ", b"\0", b'{"result":{"verdict":"pass"}}\n'])
def test_anything_after_the_seal_is_an_alteration(lines, check, more):
    finding = check([*lines, more])
    assert (finding.state, finding.detail) == (State.ALTERED, "something was added after the seal")


def test_changed_line_ends_are_named(lines, check):
    assert "line ends" in check([line.replace(b"\n", b"\r\n") for line in lines]).detail


def test_a_chain_made_again_does_not_match_the_seal(lines, check):
    finding = check([chained_again(lines[:5] + lines[7:-1]), lines[-1]])
    assert (finding.state, finding.detail) == (State.ALTERED, "the content is not what was sealed")


def test_a_seal_by_another_key_is_an_alteration_even_if_it_names_the_right_one(lines, check, archive):
    stranger = SigningKey(bytes(32))
    finding = check(sealed(b"".join(lines[:-1]), stranger))
    assert (finding.state, finding.seal) == (State.ALTERED, None)
    assert "another key" in finding.detail
    (stranger.public,) = archive.public_keys()
    assert "signature" in check(sealed(b"".join(lines[:-1]), stranger)).detail


def test_a_verdict_that_the_bytes_do_not_give_is_found_under_a_good_seal(archive, check):
    lines = typed_test(archive, limit=0.1).read_bytes().splitlines(keepends=True)
    forged = chained_again(line.replace(b'"verdict":"fail"', b'"verdict":"pass"') for line in lines[:-1])
    finding = check(sealed(forged, station_key(archive.folder)))
    assert finding.state is State.ALTERED
    assert "verdict: stored 'pass', replayed 'fail'" in finding.detail


def judged_by(rules, archive, edit=lambda line: line):
    """The lines of a test that fails today, as another version of the rules might have passed it."""
    lines = typed_test(archive, limit=0.1).read_bytes().splitlines(keepends=True)[:-1]
    lines = [line.replace(b'"rules":%d' % RULES_VERSION, b'"rules":%b' % rules) for line in lines]
    passed = (edit(line.replace(b'"verdict":"fail"', b'"verdict":"pass"')) for line in lines)
    return sealed(chained_again(passed), station_key(archive.folder))


@pytest.mark.parametrize(("step", "age"), [(-1, "older"), (1, "newer")])
def test_under_other_rules_a_difference_is_only_noted(archive, check, step, age):
    finding = check(judged_by(b"%d" % (RULES_VERSION + step), archive))
    assert (finding.state, finding.rules, finding.verdict_today) == (State.INTACT, RULES_VERSION + step, "fail")
    assert finding.detail.startswith(f"{age} rules")


@pytest.mark.parametrize(
    ("before", "after"),
    [(b'"data":"0.44"', b'"data":"0.44 or so"'), (b'"limit":0.1', b'"limit":0.1,"an_option_since_dropped":1')],
)
def test_what_todays_rules_refuse_is_intact_only_under_other_rules(archive, check, before, after):
    def edit(line):
        return line.replace(before, after)

    finding = check(judged_by(b"1", archive, edit))
    assert (finding.state, "would refuse it" in finding.detail) == (State.INTACT, True)
    assert check(judged_by(b"%d" % RULES_VERSION, archive, edit)).state is State.UNREADABLE


@pytest.mark.parametrize("rules", [b"0", b'"1"', b"true", b"null", b"1.5"])
def test_a_version_that_is_none_excuses_nothing(archive, check, rules):
    assert check(judged_by(rules, archive)).state is State.UNREADABLE


def test_an_older_version_cannot_be_claimed_without_the_key(archive, check):
    own_seal = typed_test(archive).read_bytes().splitlines(keepends=True)[-1]
    assert check([judged_by(b"1", archive)[0], own_seal]).state is State.ALTERED


def test_a_crash_in_a_replay_is_blamed_on_the_program_unless_the_file_was_edited(
    archive, sootline, monkeypatch, tmp_path
):
    path, edited = typed_test(archive), tmp_path / "edited.jsonl"
    edited.write_bytes(path.read_bytes().replace(b"0.44", b"0.41"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(Session, "result", lambda _: 1 / 0)
    for files in ([path], [path, path]):
        ran = sootline("replay", *files)
        assert (ran.status, ran.err.count("the program's fault"), "backup" in ran.err) == (3, len(files), False)
    ran = sootline("replay", edited)
    assert (ran.status, "backup" in ran.err) == (2, True)
    ran = sootline("verify", "--data", archive.folder)
    assert (ran.status, "intact: the seal holds, but a fault in the program" in ran.out) == (3, True)
    assert sootline("report", path, "-o", tmp_path / "report.html").status == 0
    assert "gave this result again" not in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_later_format_is_unreadable_rather_than_altered(lines, check, archive):
    later = chained_again([lines[0].replace(b'"format":1', b'"format":2', 1), *lines[1:-1]])
    finding = check(sealed(later, station_key(archive.folder)))
    assert finding.state is State.UNREADABLE
    assert "Upgrade" in finding.detail


@pytest.mark.parametrize("content", [b"", b"time_s,k\n0,1\n", bytes(range(256)), b'{"a": 1}\n'])
def test_other_files_are_unreadable(check, content):
    assert check([content]).state is State.UNREADABLE


@pytest.mark.parametrize("deleted", [[0], [2], [3], [1, 2], [0, 1, 2, 3]], ids=str)
def test_every_deleted_test_is_named(archive, deleted):
    paths = [typed_test(archive) for _ in range(4)]
    for at in deleted:
        paths[at].unlink()
    archive.index.forget()
    expected = [(State.MISSING, paths[at].stem) for at in deleted]
    assert problems(archive) == expected
    typed_test(archive)
    assert problems(archive) == expected


def test_without_the_ledger_the_seals_still_show_a_deletion(archive):
    paths = [typed_test(archive) for _ in range(4)]
    for path in (*paths[:3], archive.ledger.path):
        path.unlink()
    assert problems(archive) == [(State.MISSING, "seal 1 to 2"), (State.MISSING, paths[2].stem)]


def test_a_test_overwritten_by_another_shows(archive):
    failed, passed = typed_test(archive, limit=0.1), typed_test(archive, limit=1)
    shutil.copy(passed, failed)
    assert {state for state, _ in problems(archive)} & {State.ALTERED, State.MISSING}


def test_a_test_sealed_again_by_the_keys_holder_no_longer_matches_the_next_seal(archive):
    first, _ = typed_test(archive, vehicle="AAAA"), typed_test(archive)
    lines = first.read_bytes().replace(b"AAAA", b"BBBB").splitlines(keepends=True)
    first.write_bytes(b"".join(sealed(chained_again(lines[:-1]), station_key(archive.folder))))
    archive.ledger.path.unlink()
    assert problems(archive) == [(State.MISSING, first.stem)]


def test_tests_that_begin_and_end_during_the_check_are_no_problem(archive):
    first = typed_test(archive, started=None)
    running = archive.record(Recording(first).header | {"id": "z-running"})
    findings = verify_archive(archive, archive.public_keys())
    assert next(findings).intact
    typed_test(archive)
    running.finish({"verdict": "aborted"})
    assert [finding.state for finding in findings] == [State.INTACT]


def test_the_command_gives_its_three_statuses(archive, sootline, tmp_path):
    good, bad = typed_test(archive), typed_test(archive)
    running = running_test(archive)
    whole = sootline("verify", "--data", archive.folder)
    assert (whole.status, "2 intact, 1 running" in whole.out) == (0, True)
    assert Recording(bad).seal.fingerprint in whole.out
    running.discard()
    bad.write_bytes(bad.read_bytes().replace(b"0.44", b"0.41"))
    for files, status in [([good], 0), ([bad], 1), ([], 1), ([good, "absent"], 2), ([tmp_path], 2), ([bad, "x"], 1)]:
        assert sootline("verify", *files, "--data", archive.folder).status == status, files
    report = sootline("verify", good, bad, "--data", archive.folder, "--json").json
    assert (report["intact"], [test["state"] for test in report["tests"]]) == (False, ["intact", "altered"])


def test_the_command_trusts_only_the_key_that_it_is_given(archive, sootline, tmp_path):
    path, other = typed_test(archive), Archive(tmp_path / "other")
    typed_test(other)
    assert sootline("verify", path, "--key", archive.folder / "station-key.pub").status == 0
    assert sootline("verify", path, "--data", other.folder).status == 1
    assert sootline("verify", "--data", archive.folder, "--key", other.folder / "station-key.pub").status == 1
    unkeyed = sootline("verify", path, "--data", tmp_path / "nowhere")
    assert (unkeyed.status, "--key" in unkeyed.out) == (2, True)
    assert not (tmp_path / "nowhere").exists()


def test_a_folder_with_no_tests_does_not_pass_for_intact(sootline, tmp_path):
    ran = sootline("verify", "--data", tmp_path)
    assert (ran.status, "holds no tests" in ran.err) == (2, True)


def test_a_missing_ledger_is_warned_of(archive, sootline):
    typed_test(archive)
    archive.ledger.path.unlink()
    ran = sootline("verify", "--data", archive.folder, "--json")
    assert (ran.status, json.loads(ran.out)["intact"]) == (0, True)
    assert re.search("seals.log is missing", ran.err)
