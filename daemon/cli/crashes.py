"""What the user is told when the program itself fails, and where the details for a bug report go."""

import sys
from collections.abc import Sequence
from pathlib import Path

from ..reports.console import printable

PROGRAM_FAULT = 3


def tell_of_crash(error: Exception, arguments: Sequence[str], place: Path | None = None) -> None:
    """Say on stderr whose fault it is. `place` is the file that was being read, if the command goes on to others."""
    import tempfile  # slow to import

    details = _details(error, arguments)
    try:
        with tempfile.NamedTemporaryFile(
            "w", encoding="utf-8", errors="replace", prefix="sootline-fault-", suffix=".txt", delete=False
        ) as file:
            file.write(details)
        remedy = f"Please report it, with the details in {file.name}"
    except OSError:
        print(details, file=sys.stderr)
        remedy = "Please report it, with the details above."
    cause = " ".join(f"{type(error).__name__}: {error!s:.200}".split()).rstrip(":")
    what = f"a fault in the program stopped {'the replay of ' + str(place) if place else 'this command'} ({cause})"
    blame = "It is the program's fault, and says nothing about the vehicle or your files."
    print(printable(f"Error: {what}. {blame} {remedy}"), file=sys.stderr)


def _details(error: Exception, arguments: Sequence[str]) -> str:
    """Describe the crash. Give only the command's name, since its arguments may hold a token or a customer's name."""
    import platform
    import traceback
    from importlib.metadata import PackageNotFoundError, version

    try:
        release = version("sootline")
    except PackageNotFoundError:
        release = "(not installed)"
    heading = f"Sootline {release}, Python {platform.python_version()}, {platform.platform()}"
    return f"{heading}\nsootline {' '.join(arguments[:1])}\n\n{''.join(traceback.format_exception(error))}"
