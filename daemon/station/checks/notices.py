"""What a lane and a result say of a failed check. It depends on nothing but the check, so a replay says the same."""

from ....config.notices import Notice
from ...documents import CheckJson


def failed_notice(check: CheckJson) -> Notice:
    return Notice(
        "check_failed",
        check=check["check"],
        instrument=check["instrument"],
        id=check["id"],
        deviation=check["deviation"],
        within=check["within"],
    )
