"""The SQLite file that holds every class. Any number of servers on one machine may share it."""

import errno
import os
import sqlite3
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

from devcore.classroom import limits
from devcore.classroom.limits import ClassError
from devcore.classroom.reserve import is_disk_full, keep_reserve, release_reserve

DATA_DIR = "DEVCORE_DATA_DIR"
FILE_NAME = "classes.sqlite"
SCHEMA_VERSION = 1
_PATIENCE = 10  # seconds to wait for another server's write
_LOG_PAGES = 256  # the write-ahead log is copied into the file at this length: 1 MB
_ERASED_AT_ONCE = 50  # rows; other classes carry on in between, and the reserve has room for them
_RETRY_SECONDS = 0.5

# Ids are never reused, so a page left open on a deleted class cannot reach a later one.
_SCHEMA = """
CREATE TABLE classes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    code TEXT NOT NULL UNIQUE,
    key_hash TEXT NOT NULL,
    alphabet TEXT NOT NULL,
    started REAL NOT NULL,
    is_rehearsal INTEGER NOT NULL,
    state TEXT NOT NULL DEFAULT 'open',
    revision INTEGER NOT NULL DEFAULT 0
);
CREATE TABLE participants (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    class_id INTEGER NOT NULL REFERENCES classes ON DELETE CASCADE,
    number INTEGER NOT NULL,
    token_hash TEXT NOT NULL UNIQUE,
    is_synthetic INTEGER NOT NULL,
    is_hidden INTEGER NOT NULL DEFAULT 0,
    UNIQUE (class_id, number)
);
CREATE TABLE drawings (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    class_id INTEGER NOT NULL REFERENCES classes ON DELETE CASCADE,
    participant_id INTEGER NOT NULL REFERENCES participants ON DELETE CASCADE,
    label TEXT NOT NULL,
    standing TEXT NOT NULL,
    answers TEXT NOT NULL,
    strokes TEXT NOT NULL
);
CREATE INDEX drawings_of_class ON drawings (class_id);
CREATE INDEX drawings_of_participant ON drawings (participant_id)
"""
_ANOTHER_FOLDER = (
    "Start the app with `devcore app --data-dir DIR`, naming a folder that it may write in. "
    "The other pages work as usual."
)


def data_folder() -> Path:
    """What `devcore app --data-dir` named, or else this system's place for a user's data."""
    if named := os.environ.get(DATA_DIR):
        return Path(named)
    if sys.platform == "win32":
        usual = os.environ.get("LOCALAPPDATA") or "~/AppData/Local"
    elif sys.platform == "darwin":
        usual = "~/Library/Application Support"
    else:
        usual = os.environ.get("XDG_DATA_HOME") or "~/.local/share"
    try:
        return Path(usual).expanduser() / "devcore"
    except RuntimeError as error:
        raise _unusable("this account has no home folder") from error


class DiskFullError(ClassError):
    def __init__(self) -> None:
        super().__init__(
            "The server’s disk is full, so nothing more can be kept. What was kept is safe. "
            "Free some space on that disk, and try again."
        )


class Database:
    """One connection, at which threads take turns."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._lock = threading.RLock()
        self._closed = threading.Event()
        self._retrying: threading.Thread | None = None
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            if error.errno == errno.ENOSPC:
                raise DiskFullError from error
            raise _unusable(f"the data folder cannot be made ({error.strerror})") from error
        try:
            self._open()
        except DiskFullError:
            release_reserve(folder)
            self._open()

    @property
    def is_erased(self) -> bool:
        """False while the files may still hold deleted rows, as another process is reading them."""
        return self._retrying is None

    def run(self, statement: str, *values: object) -> list[Any]:
        with self._lock, self._explained():
            return self._connection.execute(statement, values).fetchall()

    def value(self, query: str, *values: object) -> Any:
        return self.run(query, *values)[0][0]

    @contextmanager
    def writing(self) -> Iterator[None]:
        """All or nothing, with no other writer meanwhile. When it ends, it is on the disk."""
        with self._lock:
            self.run("BEGIN IMMEDIATE")
            with self._explained(), self._connection:
                yield

    def run_with_reserve(self, statement: str, *values: object) -> int:
        """A step of a deletion, which must work on a full disk. Returns how many rows changed."""
        with self._lock:
            try:
                self.run(statement, *values)
            except DiskFullError:
                release_reserve(self._folder)
                self._empty_log()
                self.run(statement, *values)
            return self.value("SELECT changes()")

    def erase(self, table: str, condition: str, *values: object) -> None:
        """Delete rows, and leave no copy of them in the files as soon as that can be done."""
        some = f"SELECT id FROM {table} WHERE {condition} LIMIT {_ERASED_AT_ONCE}"
        while self.run_with_reserve(f"DELETE FROM {table} WHERE id IN ({some})", *values):
            pass
        with self._lock:
            if self._empty_log():
                self._retrying = None
            elif self._retrying is None:
                self._retrying = threading.Thread(target=self._retry_emptying_log, daemon=True)
                self._retrying.start()
        keep_reserve(self._folder)

    def close(self) -> None:
        with self._lock:
            self._closed.set()
            self._connection.close()

    def _empty_log(self) -> bool:
        """Old rows stay in the files until this succeeds. Waiting would hold up every class."""
        self.run("PRAGMA busy_timeout = 0")
        try:
            is_blocked = self.value("PRAGMA wal_checkpoint(TRUNCATE)")
        except ClassError:
            is_blocked = True
        self.run(f"PRAGMA busy_timeout = {1000 * _PATIENCE}")
        return not is_blocked

    def _retry_emptying_log(self) -> None:
        while not self._closed.wait(_RETRY_SECONDS):
            with self._lock:
                if self._closed.is_set() or self._retrying is not threading.current_thread():
                    return
                if self._empty_log():
                    self._retrying = None
                    return

    def _open(self) -> None:
        with self._explained():
            self._connection = sqlite3.connect(
                self._folder / FILE_NAME, _PATIENCE, isolation_level=None, check_same_thread=False
            )
        self._connection.row_factory = sqlite3.Row
        try:
            self._prepare()
        except ClassError:
            self._connection.close()
            raise

    def _prepare(self) -> None:
        if (version := self.value("PRAGMA user_version")) > SCHEMA_VERSION:
            raise ClassError(
                f"{FILE_NAME} in the data folder has the newer schema {version}, and this release "
                f"reads schema {SCHEMA_VERSION}. Upgrade devcore, or choose another --data-dir."
            )
        pages = limits.MAX_DATABASE_BYTES // self.value("PRAGMA page_size")
        for setting in (
            "journal_mode = WAL",  # readers never wait for a writer
            f"wal_autocheckpoint = {_LOG_PAGES}",
            "synchronous = FULL",
            "foreign_keys = ON",
            "secure_delete = ON",
            f"max_page_count = {pages}",
        ):
            self.run(f"PRAGMA {setting}")
        # On a full disk, the classes that are there can still be shown, downloaded and deleted.
        with suppress(DiskFullError) if version else nullcontext(), self.writing():
            if self.value("PRAGMA user_version") == 0:
                for statement in _SCHEMA.split(";"):
                    self.run(statement)
            # Written every time, so that a read-only file is found out now and not mid-class.
            self.run(f"PRAGMA user_version = {SCHEMA_VERSION}")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.DatabaseError as error:
            match getattr(error, "sqlite_errorcode", 0) & 0xFF:  # the rest is detail
                case sqlite3.SQLITE_BUSY:
                    raise ClassError("The server is busy. Try again in a moment.") from error
                case sqlite3.SQLITE_FULL if self._is_at_size_limit():
                    raise ClassError(
                        "There is no room for more: the classes have reached "
                        f"{limits.MAX_DATABASE_BYTES // limits.MEGABYTE:,} MB. Delete an old class."
                    ) from error
                case sqlite3.SQLITE_FULL:
                    raise DiskFullError from error
                case sqlite3.SQLITE_IOERR | sqlite3.SQLITE_CANTOPEN if is_disk_full(self._folder):
                    raise DiskFullError from error
                case sqlite3.SQLITE_CORRUPT | sqlite3.SQLITE_NOTADB:
                    raise _unusable(
                        f"{FILE_NAME} in the data folder is damaged",
                        "Put back a copy of it, or move it away to start afresh.",
                    ) from error
            raise _unusable(
                f"{FILE_NAME} cannot be written in the data folder ({error})"
            ) from error

    def _is_at_size_limit(self) -> bool:
        """SQLite gives one error for our limit and for a full disk."""
        used = (
            "SELECT (page_count - freelist_count) * page_size "
            "FROM pragma_page_count, pragma_freelist_count, pragma_page_size"
        )
        try:
            (size,) = self._connection.execute(used).fetchone()
        except sqlite3.DatabaseError:
            return False
        return size > 0.9 * limits.MAX_DATABASE_BYTES


def _unusable(reason: str, remedy: str = _ANOTHER_FOLDER) -> ClassError:
    return ClassError(f"Classes cannot be kept, because {reason}. {remedy}")
