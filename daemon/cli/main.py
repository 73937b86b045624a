"""The `sootline` command. Each module of `commands/` is one subcommand."""

import atexit
import errno
import gc
import os
import pkgutil
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, Any

import typer

from ...config.notices import InputError
from ..metrology.errors import MetrologyError
from ..reports.console import printable, tolerate_any_encoding
from . import commands
from .crashes import PROGRAM_FAULT, tell_of_crash

USAGE_ERROR = 2
INTERRUPTED = 3


class _Program(commands.Group):
    def invoke(self, ctx: Any) -> Any:
        """Run the command. typer alone would exit with 130 at Ctrl-C, and with 1, a fail, when the output is lost."""
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            sys.exit(INTERRUPTED)
        except EOFError as error:  # typer would take it for the user's wish to stop, and end with 1 too
            raise RuntimeError(f"{error!r}") from error
        except OSError as error:
            # A closed pipe, as in `sootline … | head`, which Windows calls an invalid argument.
            if error.errno not in (errno.EINVAL if sys.platform == "win32" else errno.EPIPE, errno.ENOSPC):
                raise
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if error.errno == errno.ENOSPC:
                raise InputError("the disk is full, so the output is not whole. Free some space.") from None
            sys.exit(INTERRUPTED)


def build_app(arguments: Sequence[str] = ()) -> typer.Typer:
    """Import only the command that `arguments` call, if they call one: start-up time is most of `enter`."""
    context = {"help_option_names": ["--help", "-h"], "token_normalize_func": str.lower}
    app = typer.Typer(
        cls=_Program,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings=context,
    )
    app.callback()(_sootline)
    modules = {each.name.rstrip("_"): each.name for each in pkgutil.iter_modules(commands.__path__)}
    for name in [arguments[0]] if arguments and arguments[0] in modules else modules:
        module = import_module(f"{commands.__name__}.{modules[name]}")
        if isinstance(module.command, typer.Typer):
            app.add_typer(module.command, name=name)
        else:
            app.command(name, cls=commands.Command, context_settings=getattr(module, "CONTEXT", None))(module.command)
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    if arguments is None:
        arguments = sys.argv[1:]
        # Imports make no garbage, and looking for it among them, then again at exit, is a fifth of a short command.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # no matrix here is worth starting numpy's threads for
    tolerate_any_encoding()
    try:
        build_app(arguments)(arguments, prog_name="sootline")
    except (InputError, MetrologyError) as error:
        print(f"Error: {printable(str(error))}", file=sys.stderr)
        sys.exit(USAGE_ERROR)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except Exception as error:  # Python would end with status 1, a vehicle's fail
        tell_of_crash(error, arguments)
        sys.exit(PROGRAM_FAULT)


def _show_version(asked: bool) -> None:
    if asked:
        from ..station.plan import software_version

        print(f"sootline {software_version()}")
        raise typer.Exit


def _sootline(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Vehicle tests, from instrument bytes to a verdict with its uncertainty budget.

    Exit status: 0 pass or measured; 1 fail; 2 bad usage or an unreadable file; 3 invalid, aborted, or any fault.
    """
