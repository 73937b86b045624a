"""After a crash or a power cut: the recordings that it cut short are closed as `aborted`, and sealed.

Recovery never signs a verdict, even where the bytes reach one: nobody was told it, and the file lay unsealed meanwhile.
"""

from pathlib import Path

import structlog

from ...config.notices import InputError
from ..documents import ResultJson
from ..metrology.decisions import Verdict
from ..records.archive import Archive
from ..records.recording import Recording
from .replay import replay

log = structlog.get_logger()


def recover(archive: Archive) -> list[ResultJson]:
    """Close the tests that were cut short, and return their results. Leave those that any process is running."""
    archive.finish_correction()
    results = []
    for path in archive.unfinished():
        try:
            if recorder := archive.resume(path):
                try:
                    result = _aborted(path)
                    recorder.finish(result)
                finally:
                    recorder.close()
                results.append(result)
        except (OSError, InputError) as error:
            log.warning("recording not recovered", test=path.stem, cause=str(error))
    return results


def _aborted(path: Path) -> ResultJson:
    try:
        replayed = replay(path).result
    except Exception:  # its last event may be what brought the process down
        return Recording(path).cut_short()
    if replayed["verdict"] == Verdict.ABORTED:
        return replayed
    return Recording(path).cut_short() | {
        "rules": replayed["rules"],
        "method": replayed["method"],
        "instruments": replayed["instruments"],
        "cycles": replayed["cycles"],
    }
