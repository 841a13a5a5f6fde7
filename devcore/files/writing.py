"""Writing files so that a full disk, a crash or a power cut leaves the old content whole."""

import json
import os
import secrets
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path


def write_whole(path: Path, content: bytes) -> None:
    """Afterwards `path` holds all of `content`, or else what it held before. Raises OSError."""
    with _staged(path, content) as staged:
        staged.replace(path)


def write_together(parts: Mapping[Path, bytes], index: Path, content: bytes) -> None:
    """Replace several files, and last of all the index that holds their checksums.

    Until the index is replaced, each old part is in its place or at `set_aside(part)`. After an
    error they are put back. After a kill, a reader finds them there by their checksums.
    """
    with ExitStack() as staging:
        staged = {path: staging.enter_context(_staged(path, parts[path])) for path in parts}
        staged_index = staging.enter_context(_staged(index, content))
        try:
            for path, new in staged.items():
                with suppress(FileNotFoundError):
                    path.replace(set_aside(path))
                new.replace(path)
            staged_index.replace(index)
        finally:
            is_done = not staged_index.exists()
            for path in parts:
                with suppress(OSError):
                    if is_done:
                        set_aside(path).unlink()
                    else:
                        set_aside(path).replace(path)


def set_aside(path: Path) -> Path:
    return path.with_name(f"{path.name}.old")


def json_bytes(value: object, *, indent: int | None = None) -> bytes:
    r"""A line of UTF-8. What a file name that is not UTF-8 leaves in a string is escaped.

    >>> json_bytes(["३", "caf\udce9"]).decode()
    '["३", "caf\\udce9"]\n'
    """
    text = json.dumps(value, ensure_ascii=False, indent=indent) + "\n"
    return text.encode("utf-8", "backslashreplace")


@contextmanager
def _staged(path: Path, content: bytes) -> Iterator[Path]:
    """A hidden file beside `path`, with `content` safely on the disk."""
    staged = path.with_name(f".{path.name}.{secrets.token_hex(4)}.part")
    try:
        with staged.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            staged.chmod(path.stat().st_mode)
        yield staged
    finally:
        with suppress(OSError):
            staged.unlink()
