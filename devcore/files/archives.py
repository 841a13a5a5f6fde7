"""Folders and zips as one thing: a bounded list of files. Nothing is unpacked to disk."""

import io
import os
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import BinaryIO, TypeAlias

from devcore.errors import DataError
from devcore.files.folders import LeaveOut, is_folder, is_visible, tell_nobody, walk
from devcore.limits import MAX_FILE_BYTES, MEGABYTE

ArchiveSource: TypeAlias = str | os.PathLike[str] | bytes
_UTF8_NAMES = 0x800
_UNICODE_PATH = 0x7075
_LONGEST_ENTRY = 400  # bytes of a zip's directory that are allowed per file


@dataclass(frozen=True)
class Member:
    path: PurePosixPath
    size: int
    stamp: int  # changes when the content does
    read: Callable[[], bytes]


@contextmanager
def open_archive(
    source: ArchiveSource,
    *,
    most_files: int,
    most_bytes: int,
    leave_out: LeaveOut = tell_nobody,
) -> Iterator[list[Member]]:
    """The visible files of a folder, a zip or a zip's bytes, sorted by path.

    `leave_out` hears of everything else, but for the litter that systems leave in folders.
    """
    if not isinstance(source, bytes) and is_folder(source):
        yield _checked(_folder_members(Path(source), most_files, leave_out), most_files, most_bytes)
        return
    try:
        file = _open_binary(source)
    except OSError as error:
        raise DataError(f"It cannot be opened: {error.strerror}.") from error
    with file:
        _check_directory_size(file, most_files)
        try:
            archive = zipfile.ZipFile(file)
        except Exception as error:  # zipfile raises several types on damaged input
            raise DataError("It is not a folder or a zip, or the zip is damaged.") from error
        entries = ((_zip_name(info), info) for info in archive.infolist())
        members = [
            Member(path, info.file_size, info.CRC, partial(_unzip, archive, info))
            for name, info in entries
            if not name.endswith("/") and is_visible(path := PurePosixPath(name), leave_out)
        ]
        yield _checked(members, most_files, most_bytes)


def zip_bytes(files: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _open_binary(source: ArchiveSource) -> BinaryIO:
    return io.BytesIO(source) if isinstance(source, bytes) else Path(source).open("rb")


def _folder_members(folder: Path, most_files: int, leave_out: LeaveOut) -> list[Member]:
    return [
        Member(inner, status.st_size, status.st_mtime_ns, partial(_read, folder / inner))
        for inner, status in islice(walk(folder, leave_out), most_files + 1)
    ]


def _checked(members: list[Member], most_files: int, most_bytes: int) -> list[Member]:
    if len(members) > most_files:
        raise _too_many(most_files)
    if sum(member.size for member in members) > most_bytes:
        raise DataError(f"It is too large: the limit is {most_bytes // MEGABYTE} MB, unpacked.")
    if any(member.size > MAX_FILE_BYTES for member in members):
        raise DataError(f"A file in it is too large: the limit is {MAX_FILE_BYTES // MEGABYTE} MB.")
    return sorted(members, key=lambda member: member.path.parts)


def _check_directory_size(file: BinaryIO, most_files: int) -> None:
    """zipfile parses a directory of any length, so read its size from the end record first."""
    file.seek(max(0, file.seek(0, os.SEEK_END) - 66_000))
    tail = file.read()
    for signature, layout in ((b"PK\x06\x06", "<32xQQ"), (b"PK\x05\x06", "<10xHI")):
        start = tail.rfind(signature)
        if 0 <= start <= len(tail) - struct.calcsize(layout):
            count, size = struct.unpack_from(layout, tail, start)
            # Folders and the Mac's hidden files are entries too.
            if count > 3 * most_files or size > most_files * _LONGEST_ENTRY:
                raise _too_many(most_files)
            return


def _too_many(most_files: int) -> DataError:
    return DataError(f"It holds too many files: the limit is {most_files:,}.")


def _zip_name(info: zipfile.ZipInfo) -> str:
    """From the stored bytes, since what zipfile makes of them depends on the Python version."""
    stored = info.orig_filename.encode("utf-8" if info.flag_bits & _UTF8_NAMES else "cp437")
    try:  # many zip tools write UTF-8 without saying so
        name = (_unicode_path(info.extra, stored) or stored).decode("utf-8")
    except UnicodeDecodeError:
        name = info.orig_filename
    return name.replace("\\", "/")


def _unicode_path(extra: bytes, stored_name: bytes) -> bytes | None:
    """The true name, where a tool stored a code page's; void if the file was renamed since."""
    while len(extra) >= 4:
        kind, size = struct.unpack_from("<HH", extra)
        if kind == _UNICODE_PATH and extra[4:9] == struct.pack("<BI", 1, zlib.crc32(stored_name)):
            return extra[9 : 4 + size]
        extra = extra[4 + size :]
    return None


def _unzip(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> bytes:
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # zipfile cannot bound what the other methods unpack to.
        raise DataError("The zip uses an unusual compression. Zip it again with the default one.")
    try:
        with archive.open(info) as file:
            return file.read(info.file_size)
    except Exception as error:
        raise DataError(f"{info.filename} is damaged or needs a password.") from error


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise DataError(f"{path.name} cannot be opened: {error.strerror}.") from error
