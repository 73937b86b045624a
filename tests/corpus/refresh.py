"""Records the corpus again, and keeps today's judgements of it as the expected ones.

    python tests/corpus/refresh.py [--unreleased]

It refuses to change a judgement unless `RULES_VERSION` was raised.
"""

import argparse
import io
import json
import lzma
import shutil
import sys
import tarfile
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from corpus import cases, kept
from sootline.daemon.station.rules import RULES_VERSION


def refresh(folder=kept.FOLDER, *, unreleased=False):
    if (folder / kept.JUDGEMENTS).exists():
        version, before = kept.expected(folder)
        if version > RULES_VERSION:
            sys.exit(f"The corpus is of version {version}, and RULES_VERSION is {RULES_VERSION}. It must never fall.")
        changes = kept.changes(before, kept.judged_today(folder))
        print(*changes, f"{len(changes)} of {len(before)} tests are judged differently.", sep="\n")
        if changes and version == RULES_VERSION and not unreleased:
            sys.exit(
                f"Nothing was written: the rules are still version {version}. Raise RULES_VERSION in"
                f" daemon/station/rules.py. If no release has had version {version}, give --unreleased instead."
            )
    with tempfile.TemporaryDirectory() as scratch:  # a case that fails leaves the kept corpus as it was
        count = _write_corpus(Path(scratch))
        folder.mkdir(exist_ok=True)
        for name in (kept.RECORDINGS, kept.JUDGEMENTS):
            shutil.copyfile(Path(scratch, name), folder / name)
    print(f"Kept {count} tests, as version {RULES_VERSION} of the rules judges them.")


def _write_corpus(folder):
    with tarfile.open(folder / kept.RECORDINGS, "w:xz") as recordings:
        for name, content in cases.record_all():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            recordings.addfile(member, io.BytesIO(content))
    results = kept.judged_today(folder)
    if unreadable := [name for name, result in results.items() if result["verdict"].startswith(kept.UNREADABLE)]:
        sys.exit(f"Nothing was written: {', '.join(unreadable)} cannot be replayed.")
    content = json.dumps({"rules": RULES_VERSION, "results": results}, indent=1)
    (folder / kept.JUDGEMENTS).write_bytes(lzma.compress(content.encode()))
    return len(results)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--unreleased", action="store_true", help="No release has had this version, so it may change.")
    refresh(unreleased=parser.parse_args().unreleased)
