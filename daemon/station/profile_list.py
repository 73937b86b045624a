"""The installed profiles, each with what it rests on."""

from typing_extensions import TypedDict

from ...config.documents import installed
from ...config.notices import InputError
from ..procedures import catalog
from ..procedures.chosen_limits import classes_of, facts_used_by
from .profiles import load_profile


class ListedProfileJson(TypedDict):
    name: str
    procedure: str
    default: bool
    title: str
    source: str
    evidence: str | None
    unverified: list[str]
    ours: list[str]
    classes: list[str]
    facts: list[str]


def describe_profiles(procedure: str | None = None) -> tuple[list[ListedProfileJson], list[str]]:
    """List the profiles by procedure, each default first. A package's profile that does not load gives a problem."""
    definitions = {procedure: catalog.definition(procedure)} if procedure else catalog.definitions()
    listed: list[ListedProfileJson] = []
    problems = []
    for name in installed("procedures"):
        try:
            profile = load_profile(name, None)
        except InputError as error:
            problems.append(str(error))
            continue
        if profile.procedure in definitions:
            listed.append(
                {
                    "name": name,
                    "procedure": profile.procedure,
                    "default": name == definitions[profile.procedure].default_profile,
                    "title": profile.title,
                    "source": profile.source,
                    "evidence": profile.evidence,
                    "unverified": profile.unverified,
                    "ours": profile.ours,
                    "classes": classes_of(profile),
                    "facts": facts_used_by(profile),
                }
            )
    order = list(definitions)
    return sorted(listed, key=lambda each: (order.index(each["procedure"]), not each["default"])), problems
