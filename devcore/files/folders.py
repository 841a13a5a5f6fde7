"""Every file under a folder, through links too, with an account of what was left out."""

import os
import re
import stat
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path, PurePath, PurePosixPath
from typing import TypeAlias

LeaveOut: TypeAlias = Callable[[PurePath, str], None]  # a path, and why
_LITTER = ("._", ".DS_Store", "__MACOSX", "Thumbs.db", "desktop.ini")


class LeftOut:
    """Gathers what was left out, to tell it in a line for each reason."""

    def __init__(self) -> None:
        self._paths: dict[str, list[PurePath]] = defaultdict(list)

    def add(self, path: PurePath, reason: str) -> None:
        self._paths[reason].append(path)

    def lines(self) -> list[str]:
        return [
            f"left out {first}{f' and {len(more):,} more' if more else ''}: {reason}"
            for reason, (first, *more) in self._paths.items()
        ]


def tell_nobody(path: PurePath, reason: str) -> None:
    pass


def is_folder(path: str | os.PathLike[str]) -> bool:
    """False, where `Path.is_dir` would raise; opening the path then says what is wrong."""
    return os.path.isdir(path)  # noqa: PTH112


def in_counting_order(names: Iterable[str]) -> list[str]:
    """
    >>> in_counting_order(["scan10.png", "Scan2.png", "scan1.png"])
    ['scan1.png', 'Scan2.png', 'scan10.png']
    """

    def key(name: str) -> tuple[list[str | int], str]:
        parts = re.split(r"(\d+)", name.casefold())
        return [int(part) if index % 2 else part for index, part in enumerate(parts)], name

    return sorted(names, key=key)


def is_visible(path: PurePath, leave_out: LeaveOut) -> bool:
    if any(part.startswith(_LITTER) for part in path.parts):
        return False
    if is_hidden := any(part.startswith(".") for part in path.parts):
        leave_out(path, "hidden")
    return not is_hidden


def walk(root: Path, leave_out: LeaveOut) -> Iterator[tuple[PurePosixPath, os.stat_result]]:
    """Each visible file's path within `root`.

    No folder is entered twice under one name, nor from within itself, so links cannot loop.
    Links wait until the real folders are done.
    """
    entered: set[tuple[Path, str]] = set()
    waiting = deque([PurePosixPath()])
    while waiting:
        inner = waiting.popleft()
        real, above = (root / inner).resolve(), [(root / each).resolve() for each in inner.parents]
        if (real, inner.name) in entered or any(each.is_relative_to(real) for each in above):
            leave_out(inner, "a link back, or to a folder that is read already")
            continue
        entered.add((real, inner.name))
        for entry in _entries(root, inner, leave_out):
            if not is_visible(path := inner / entry.name, leave_out):
                continue
            try:
                status = entry.stat()
            except OSError as error:
                leave_out(path, "a broken link" if entry.is_symlink() else str(error.strerror))
                continue
            if stat.S_ISDIR(status.st_mode):
                (waiting.append if entry.is_symlink() else waiting.appendleft)(path)
            elif stat.S_ISREG(status.st_mode):
                yield path, status
            else:
                leave_out(path, "not a regular file")


def _entries(root: Path, inner: PurePosixPath, leave_out: LeaveOut) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(root / inner) as entries:
            return sorted(entries, key=lambda entry: entry.name)
    except OSError as error:
        leave_out(inner, f"the folder cannot be opened ({error.strerror})")
        return []
