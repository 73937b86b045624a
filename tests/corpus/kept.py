"""The corpus on disk, and how today's code judges it.

`recordings.tar.xz` holds each case's header and events. The recordings of `tests/data/formats/` count too, and stay
where they are. `judgements.json.xz` holds the version of the rules, and the whole result that it gave for each.
"""

import json
import lzma
import tarfile
import tempfile
from pathlib import Path

from sootline.config.notices import InputError
from sootline.daemon.station.differences import differences
from sootline.daemon.station.replay import replay

from support.system import DATA

FOLDER = DATA / "corpus"
RECORDINGS = "recordings.tar.xz"
JUDGEMENTS = "judgements.json.xz"
UNREADABLE = "unreadable"


def expected(folder=FOLDER):
    """The version of the rules, and its results by name."""
    content = json.loads(lzma.decompress((folder / JUDGEMENTS).read_bytes()))
    return content["rules"], content["results"]


def judged_today(folder=FOLDER):
    """The results by name."""
    results = {
        f"formats/{path.parents[2].name}/{path.stem}": _judged(path)
        for path in sorted(DATA.glob("formats/*/recordings/*/*.jsonl"))
    }
    with tempfile.TemporaryDirectory() as scratch, tarfile.open(folder / RECORDINGS) as recordings:
        for number, member in enumerate(recordings):
            path = Path(scratch, f"{number}.jsonl")
            path.write_bytes(recordings.extractfile(member).read())
            results[member.name] = _judged(path)
    return results


def changes(before, now):
    """A line for each test of `before` that is judged differently `now`."""
    found = {name: differences(result, now[name]) if name in now else ["it is gone"] for name, result in before.items()}
    return [f"{name}: {'; '.join(lines[:3])}" for name, lines in found.items() if lines]


def _judged(path):
    try:
        again = replay(path)
    except InputError as error:
        return {"verdict": f"{UNREADABLE}: {str(error).removeprefix(str(path))}", "result": None}
    result = json.loads(json.dumps(again.result | {"recording": None}))
    if again.refusal:  # its wording may change
        result["reasons"] = [{"code": reason["code"]} for reason in result["reasons"]]
    return result
