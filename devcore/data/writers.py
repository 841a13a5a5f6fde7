"""Who wrote a sample. A score on people whom a method has met says little about a stranger."""

import hashlib
from collections.abc import Set
from pathlib import PurePosixPath

_FOLDER = "writer-"
_TEST_SHARE = 0.2
_FEWEST_TO_DIVIDE = 3  # one each to train, validate and test on


def writer_of(path: PurePosixPath) -> str:
    """The nearest folder that names a writer, or "".

    >>> [writer_of(PurePosixPath(path)) for path in ("writer-7/३/a.png", "३/writer-7.png")]
    ['writer-7', '']
    """
    return next((part for part in reversed(path.parts[:-1]) if part.startswith(_FOLDER)), "")


def set_aside(writers: Set[str]) -> set[str]:
    """The writers who are kept for testing. Their names decide, so that every run agrees."""
    if len(writers) < _FEWEST_TO_DIVIDE:
        return set()
    order = sorted(writers, key=lambda name: hashlib.sha256(ascii(name).encode()).digest())
    return set(order[: round(_TEST_SHARE * len(writers))])
