"""A message names an option as the command line spells it. A client of the API needs the key of its request."""

import re
from collections.abc import Mapping

from ..procedures.option_groups import flag
from ..procedures.options import Options, with_every_option

AT_A_PROMPT = {"--override-by": "by", "--override-reason": "reason"}
# A whole command between backticks is matched too, so that it is left as it is.
_FLAG = re.compile(r"`(--[a-z0-9-]+)`|`[^`]*`|(?<![\w-])(--[a-z0-9-]+)")


def with_keys(message: str, own_keys: Mapping[str, str] | None = None) -> str:
    """Write `rated_rpm` for --rated-rpm. `own_keys` gives, by flag, those that this request names otherwise."""
    if "--" not in message:
        return message
    keys = {flag(each.key): each.key for each in with_every_option(Options).described()} | dict(own_keys or {})

    def spelt(match: re.Match[str]) -> str:
        key = keys.get(match[1] or match[2])
        return f"`{key}`" if key else match[0]

    return _FLAG.sub(spelt, message)
