"""Draws the list of what a release offers, which `test_released.py` then holds every later version to.

    git worktree add ../release COMMIT && make -C ../release view
    python tests/released/draw.py ../release tests/released/COMMIT.json

A release's list never changes, except to grow when `doors.py` learns to try more. Without the second argument, this
writes nothing, and prints each public Python name of the release, offered or not, that today's code has broken.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

PROCEDURES = ("smoke", "noise", "idle-gas", "bench")


def draw():
    """Runs with a release on the path, and so with that release's own `tests/support`."""
    import doors
    import names

    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        sections = {"options": doors.options(), "printed": doors.printed(), "modbus": doors.modbus(), "live": {}}
        for procedure in PROCEDURES:
            sections["live"] |= doors.live(procedure)
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        sections["served"] = doors.served()
    lists = {name: {key: sorted(set(lines)) for key, lines in part.items()} for name, part in sections.items()}
    return lists | {"python": names.offered()}


def ask(release, expression):
    """The value of `expression` in a Python whose Sootline is the release."""
    folders = [release / "build" / "view", release / "tests", Path(__file__).parent]
    program = f"import json, draw, names; print(json.dumps({expression}))"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(str(each.resolve()) for each in folders)}
    output = subprocess.run([sys.executable, "-c", program], env=environment, stdout=subprocess.PIPE, check=True).stdout
    return json.loads(output.splitlines()[-1])


def as_text(sections):
    """JSON with a line for each heading or name."""
    parts = []
    for name, part in sections.items():
        lines = ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in part.items())
        parts.append(f" {json.dumps(name)}: {{\n{lines}\n }}")
    return "{\n" + ",\n".join(parts) + "\n}\n"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("release", type=Path, help="A checkout of the release.")
    parser.add_argument("list", type=Path, nargs="?", help="The file to write.")
    arguments = parser.parse_args()
    if not (arguments.release / "build" / "view" / "sootline").is_dir():
        sys.exit(f"{arguments.release} has no build/view. Run `make view` there.")
    if arguments.list:
        arguments.list.write_text(as_text(ask(arguments.release, "draw.draw()")), encoding="utf-8")
    else:
        import names

        print(*names.broken(ask(arguments.release, "names.public()")), sep="\n")
