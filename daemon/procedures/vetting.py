"""The checks on another package's procedure. They keep it from changing or breaking any that is there already."""

import re
from collections.abc import Iterator, Mapping
from pkgutil import resolve_name
from types import ModuleType

from ...config import documents, messages, quantities
from ...config.extensions import Extension
from ...config.notices import InputError
from .definition import TACHOMETER, Definition, Role
from .option_groups import CommonOptions, OptionGroup, OptionKind

FIRST_FREE_PLC_CODE = 100
# The arguments that commands, the HTTP API and the Python API take beside the options of a test.
ARGUMENTS = (
    "column columns data fault faults file files help json judging lang language name on_prompt on_view path procedure"
    " profile scenario seed set settings source speed station values web"
)


def vetted(extension: Extension, others: Mapping[str, Definition]) -> Definition:
    """Import a procedure's definition. Raises `InputError` at the first thing that is wrong with it."""
    if not re.fullmatch(r"[a-z][a-z0-9-]*", extension.procedure):
        raise InputError("its name may hold only small letters, digits and dashes")
    if extension.procedure in others:
        raise InputError("there is a procedure of that name already")
    found = resolve_name(extension.target)
    definition = getattr(found, "DEFINITION", None) if isinstance(found, ModuleType) else found
    if not isinstance(definition, Definition):
        raise InputError("it must offer a `Definition`, named `DEFINITION`")
    if extension.folder:
        messages.check_added(extension.folder)
        quantities.check_added(extension.folder)
    documents.find("procedures", definition.default_profile, "profile")
    for check in (_of_roles, _of_options, _of_prompts, _of_quantities):
        for problem in check(definition, others):
            raise InputError(problem)
    return definition


def _roles(definitions: Mapping[str, Definition]) -> dict[str, Role]:
    return {role.name: role for each in definitions.values() for role in (TACHOMETER, *each.roles)}


def _groups(definitions: Mapping[str, Definition]) -> list[type[OptionGroup]]:
    return [CommonOptions, *(each.options for each in definitions.values())]


def _arguments_of(role: Role) -> set[str]:
    return {role.driver_option, f"{role.name}_port"}


def _of_roles(definition: Definition, others: Mapping[str, Definition]) -> Iterator[str]:
    known = _roles(others)
    taken = {*ARGUMENTS.split(), *(name for group in _groups(others) for name in group.model_fields)}
    taken = taken.union(*map(_arguments_of, known.values()))
    for role in definition.roles:
        if known.get(role.name) == role:
            continue
        if role.name in known:
            yield f"the role `{role.name}` exists already. To use it, name it in `needs` and leave it out of `roles`"
        for argument in _arguments_of(role):
            if argument in taken or not re.fullmatch(r"[a-z][a-z0-9_]*", argument):
                yield f"the role `{role.name}` cannot have the option `{argument}`. Give it another name or `option`"
        taken |= _arguments_of(role)
    for name in (*(definition.needs or ()), *definition.uses, *definition.extras):
        if name not in known and all(role.name != name for role in definition.roles):
            yield f"the instrument `{name}` has no role. Declare one in `roles`"


def _of_options(definition: Definition, others: Mapping[str, Definition]) -> Iterator[str]:
    definition.options.model_json_schema()  # a type that pydantic cannot handle would stop every command
    roles = (*_roles(others).values(), *definition.roles)
    reserved = set(ARGUMENTS.split()).union(*map(_arguments_of, roles))
    known = {
        name: each for group in _groups(others) for each in group.described() for name in (each.key, each.attribute)
    }
    for option in definition.options.described():
        if reserved & {option.key, option.attribute} or not re.fullmatch(r"[a-z][a-z0-9_]*", option.key):
            yield f"no option can be called `{option.key}`. Rename it"
        if option.kind is OptionKind.FLAG and option.field.default is not False:
            yield f"the flag `{option.key}` can only be switched on, so its default must be False"
        if other := known.get(option.key) or known.get(option.attribute):
            # A recording leaves out a value that equals the first declaration's default.
            same_default = other.field.default in (None, option.field.default) or other.field.is_required()
            if option._replace(field=other.field) != other or not same_default:
                yield f"the option `{option.key}` exists already, with another type or default. Rename it"


def _of_prompts(definition: Definition, others: Mapping[str, Definition]) -> Iterator[str]:
    released = {(state, prompt.plc_code) for each in others.values() for state, prompt in each.every_prompt.items()}
    for state, prompt in definition.prompts.items():
        if not FIRST_FREE_PLC_CODE <= prompt.plc_code <= 0xFFFF and (state, prompt.plc_code) not in released:
            yield f"the PLC code of `{state}` must be from {FIRST_FREE_PLC_CODE} to 65535"
        if f"state.{state}" not in messages.catalogue(messages.ENGLISH):
            yield f"the message `state.{state}` is missing. Add it to messages/en.yaml"


def _of_quantities(definition: Definition, others: Mapping[str, Definition]) -> Iterator[str]:
    trace = definition.trace
    traced = [name for group in (*trace.needs, trace.judged or ()) for name in group] if trace else []
    for name in (*definition.shown, *traced, *(name for role in definition.roles for name in role.reads)):
        if name not in quantities.QUANTITIES:
            yield f"`{name}` is not a quantity. Add it to quantities.yaml"
        if name in traced and not quantities.QUANTITIES[name].columns:
            yield f"a trace cannot hold `{name}`, since quantities.yaml gives it no `columns`"
