"""`sootline annul`"""

from ... import api
from ..correcting import ByOption, ReasonOption, TestArgument, conclude
from ..judging import DataOption, JsonOption


def command(
    test: TestArgument, reason: ReasonOption, by: ByOption, data: DataOption = None, json: JsonOption = False
) -> None:
    """Withdraw a finished test for good, by a further sealed record. The test stays in the archive, marked."""
    conclude(api.annul(test, reason=reason, by=by, data=data), "Annulled", json=json)
