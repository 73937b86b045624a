"""The list of profiles, for the terminal."""

from collections.abc import Sequence
from itertools import groupby

from rich.console import Console
from rich.padding import Padding
from rich.text import Text

from ..procedures.option_groups import flag
from ..station.profile_list import ListedProfileJson
from .console import as_shown
from .tables import STYLES
from .wording import Words


def print_profiles(console: Console, profiles: Sequence[ListedProfileJson], language: str) -> None:
    words = Words(language)

    def line(text: str, indent: int, style: str = "") -> None:
        console.print(Padding(Text(as_shown(text, console), style), (0, 0, 0, indent), expand=False))

    for procedure, its_profiles in groupby(profiles, lambda each: each["procedure"]):
        line(words.name("console.procedure", procedure), 0, "bold underline")
        for each in its_profiles:
            name = words("profiles.default", name=each["name"]) if each["default"] else each["name"]
            line(f"{name}: {words.term(each['title'])}", 2, "bold")
            evidence = words(f"profiles.evidence.{each['evidence'] or 'unstated'}")
            line(words("profiles.evidence", level=evidence, source=words.term(each["source"]).removesuffix(".")), 4)
            if each["unverified"]:
                line(words("profiles.unverified", keys=each["unverified"]), 4, STYLES["caution"])
            if options := [flag(key) for key in each["facts"] if key != "class"]:
                line(words("profiles.facts", options=options), 4)
            if each["classes"]:
                line(words("profiles.classes", classes=each["classes"]), 4)
        console.print()
    line(words("profiles.choose"), 0, "dim")
