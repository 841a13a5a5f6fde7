"""Disk space that is set aside, because even deleting from SQLite needs some."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from devcore.limits import MEGABYTE

FILE_NAME = "classes.reserve"
SIZE = 4 * MEGABYTE  # a full write-ahead log, and one batch of the longest drawings


def keep_reserve(folder: Path) -> None:
    """Set it aside, but leave at least as much free."""
    with suppress(OSError), (folder / FILE_NAME).open("ab") as file:
        kept = file.tell()
        wanted = min(SIZE, (kept + shutil.disk_usage(folder).free) // 2)
        file.write(os.urandom(max(0, wanted - kept)))  # zeros might be compressed to nothing


def release_reserve(folder: Path) -> None:
    with suppress(OSError):
        (folder / FILE_NAME).unlink()


def is_disk_full(folder: Path) -> bool:
    try:
        return shutil.disk_usage(folder).free < MEGABYTE
    except OSError:
        return False
