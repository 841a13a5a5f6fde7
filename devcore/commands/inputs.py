"""What a command's arguments name: files, folders, wildcards and standard input."""

import glob
import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from devcore.commands.terminal import note
from devcore.errors import DataError, ImageError
from devcore.files.decode import read_stream
from devcore.files.folders import LeftOut, in_counting_order, is_folder, walk
from devcore.files.formats import may_be_picture

STANDARD_INPUT = "-"


class Input(NamedTuple):
    name: str
    source: str | bytes | ImageError  # a path, what was piped in, or why there is nothing


def pictures_named(arguments: Sequence[str]) -> list[Input]:
    """In the order given; within a folder or a wildcard, in the order that people count."""
    inputs = []
    for argument in arguments:
        if argument == STANDARD_INPUT:
            inputs.append(_standard_input())
        elif (matches := _matches(argument)) is not None:
            inputs += _found(argument, _matched_pictures(argument, matches), "matches this pattern")
        elif is_folder(argument):
            inputs += _found(argument, _folder_pictures(argument), "is in this folder")
        else:
            inputs.append(Input(argument, argument))
    return inputs


def collections_named(arguments: Sequence[str]) -> list[Path]:
    """Each once, since a collection named twice would leak into its own validation."""
    paths: dict[str, Path] = {}
    for argument in arguments:
        if (matches := _matches(argument)) == []:
            raise DataError(f"{argument}: Nothing matches this pattern.")
        for name in matches or [argument]:
            paths.setdefault(os.path.realpath(name), Path(name))
    return list(paths.values())


def _matches(argument: str) -> list[str] | None:
    """None if it is no pattern. Only * and ? are wild, so `scan[1].png` is always that file."""
    if not re.search("[*?]", argument) or os.path.lexists(argument):
        return None
    start, deep, rest = argument.replace("[", "[[]").replace(os.sep, "/").partition("**/")
    if not deep:
        return in_counting_order(glob.glob(start))  # noqa: PTH207 - Path.glob is relative only
    # The library's own `**` would follow a link in circles.
    return in_counting_order(
        str(Path(folder, inner))
        for folder in glob.glob(start or os.curdir)  # noqa: PTH207
        for inner, _ in walk(Path(folder), lambda path, reason: note(f"left out {path}: {reason}"))
        if inner.match(rest or "*")
    )


def _matched_pictures(argument: str, matches: list[str]) -> Iterator[str]:
    yield from _pictures_among(argument, [m for m in matches if not is_folder(m)], LeftOut())
    for folder in filter(is_folder, matches):
        yield from _folder_pictures(folder)


def _folder_pictures(folder: str) -> list[str]:
    left_out = LeftOut()
    names = [str(Path(folder, inner)) for inner, _ in walk(Path(folder), left_out.add)]
    return _pictures_among(folder, names, left_out)


def _pictures_among(argument: str, names: list[str], left_out: LeftOut) -> list[str]:
    pictures = []
    for name in names:
        if may_be_picture(Path(name)):
            pictures.append(name)
        else:
            left_out.add(Path(name), "not a picture")
    for line in left_out.lines():
        note(f"{argument}: {line}")
    return pictures


def _found(argument: str, names: Iterable[str], otherwise: str) -> list[Input]:
    found = [Input(name, name) for name in in_counting_order(names)]
    return found or [Input(argument, ImageError(f"No picture {otherwise}."))]


def _standard_input() -> Input:
    try:
        if sys.stdin is None or sys.stdin.isatty():
            raise ImageError("Nothing was piped to standard input.")
        return Input(STANDARD_INPUT, read_stream(sys.stdin.buffer))
    except ImageError as error:
        return Input(STANDARD_INPUT, error)
