"""What the `binary` and `text` profiles share: named commands, jobs made of them, and the meanings of flags."""

from collections.abc import Mapping
from typing import Literal

from .protocol import Job
from .readings import Status

Meaning = Literal["warming", "offline", "fault", "overload", "under_range"]

STATUS: dict[Meaning | None, Status] = {
    None: Status.OK,
    "warming": Status.WARMING,
    "offline": Status.FAULT,  # in a menu or another mode, from which the `connect` job may fetch it
    "fault": Status.FAULT,
    "overload": Status.OVERLOAD,
    "under_range": Status.UNDER_RANGE,
}
UNREADY = ("warming", "offline")


def check_jobs(jobs: Mapping[Job, list[str]], sends: Mapping[str, str], *, must_poll: bool) -> None:
    """Refuse jobs that cannot run. `sends` gives what each command sends, as a message should show it."""
    if must_poll and not jobs.get(Job.POLL):
        raise ValueError("the profile reads nothing. Give it a `stream`, or a command under `jobs.poll`.")
    for job, names in jobs.items():
        if unknown := [name for name in names if name not in sends]:
            raise ValueError(f"job `{job}` names `{unknown[0]}`, which is not under `commands`.")
    requests = list(sends.values())
    if twice := next((each for each in requests if requests.count(each) > 1), None):
        raise ValueError(f"two commands send {twice}. Keep one, and name it in each job that needs it.")
