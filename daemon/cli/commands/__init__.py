"""One module for each subcommand, and what they change in typer's own."""

import re
from typing import Any

from typer.core import TyperCommand, TyperGroup, TyperOption

NEGATIVE_NUMBERS = {"ignore_unknown_options": True}  # or -0.17 would be taken for an option

_PLACEHOLDERS = {"<int>": "N", "<int range>": "N", "<float range>": "NUMBER", "<str>": "TEXT"}


class Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Where nothing is negative, a misspelt option is still named as one, with the nearest that exists."""
        ctx.ignore_unknown_options &= any(re.match(r"-[^-]", each) for each in args)
        given = list(args)
        try:
            return super().parse_args(ctx, args)
        except Exception:
            from ...procedures import catalog  # slow to import

            for name in catalog.problems().keys() & given:  # its options are unknown because it did not load
                catalog.definition(name)
            raise

    def format_help(self, ctx: Any, formatter: Any) -> None:
        _name_values(ctx)
        super().format_help(ctx, formatter)


class Group(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        _name_values(ctx)
        super().format_help(ctx, formatter)


def _name_values(ctx: Any) -> None:
    """Name each option's value. typer would show Python's types, and let a long choice squeeze the descriptions."""
    for option in ctx.command.get_params(ctx):
        if not isinstance(option, TyperOption) or option.metavar is not None:
            continue
        shown = option.display_type(ctx)
        if option.is_flag:
            option.metavar = ""
        elif "|" in shown:
            choices = ", ".join(re.findall(r"[\w-]+(?=[|\]>])", shown))
            option.metavar, option.help = "NAME", f"{option.help or ''} One of: {choices}.".lstrip()
        else:
            option.metavar = _PLACEHOLDERS.get(shown)
