"""Small files that must outlast a power cut."""

from pathlib import Path

from ..records import disk


def write_durably(path: Path, content: bytes) -> None:
    """Makes the folders too."""
    for folder in reversed([folder for folder in path.parents if not folder.exists()]):
        folder.mkdir(exist_ok=True)
        disk.sync_folder(folder.parent)
    disk.replace(path, content)
