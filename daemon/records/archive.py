"""The data folder, where every test's recording is kept."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from platformdirs import user_data_path

from ...config.notices import InputError
from .recording import Recorder


class Archive:
    def __init__(self, folder: Path | None = None) -> None:
        self.folder = (folder or user_data_path("sootline", appauthor=False)).absolute()

    def record(self, header: Mapping[str, Any]) -> Recorder:
        """Begin the recording of a test."""
        path = self.folder / "recordings" / header["started"][:7] / f"{header['id']}.jsonl"
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            return Recorder(path, header)
        except OSError as error:
            raise InputError(
                f"{self.folder}: a recording cannot be written here ({error.strerror}). Choose a folder with --data."
            ) from None
