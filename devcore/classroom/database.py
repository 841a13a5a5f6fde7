"""The SQLite file that holds every class. Any number of servers on one machine may share it."""

import os
import sqlite3
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from devcore.classroom import limits
from devcore.classroom.limits import ClassError

DATA_DIR = "DEVCORE_DATA_DIR"
FILE_NAME = "classes.sqlite"
SCHEMA_VERSION = 1
_PATIENCE = 10  # seconds to wait for another server's write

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


class Database:
    """One connection, at which threads take turns."""

    def __init__(self, folder: Path) -> None:
        self._lock = threading.RLock()
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise _unusable(f"the data folder cannot be made ({error.strerror})") from error
        with self._explained():
            self._connection = sqlite3.connect(
                folder / FILE_NAME, _PATIENCE, isolation_level=None, check_same_thread=False
            )
        self._connection.row_factory = sqlite3.Row
        try:
            self._prepare()
        except ClassError:
            self.close()
            raise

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

    def erase(self, statement: str, *values: object) -> None:
        """Run a DELETE, and leave no copy of its rows in the write-ahead log."""
        with self._lock:
            self.run(statement, *values)
            if self.value("SELECT changes()"):
                self.run("PRAGMA wal_checkpoint(TRUNCATE)")

    def close(self) -> None:
        self._connection.close()

    def _prepare(self) -> None:
        if (version := self.value("PRAGMA user_version")) > SCHEMA_VERSION:
            raise ClassError(
                f"{FILE_NAME} in the data folder has the newer schema {version}, and this release "
                f"reads schema {SCHEMA_VERSION}. Upgrade devcore, or choose another --data-dir."
            )
        pages = limits.MAX_DATABASE_BYTES // self.value("PRAGMA page_size")
        for setting in (
            "journal_mode = WAL",  # readers never wait for a writer
            "synchronous = FULL",
            "foreign_keys = ON",
            "secure_delete = ON",
            f"max_page_count = {pages}",
        ):
            self.run(f"PRAGMA {setting}")
        with self.writing():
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
                case sqlite3.SQLITE_FULL:
                    raise ClassError(
                        "There is no room for more: the disk is full, or the classes have reached "
                        f"{limits.MAX_DATABASE_BYTES // limits.MEGABYTE:,} MB. Delete an old class."
                    ) from error
                case sqlite3.SQLITE_CORRUPT | sqlite3.SQLITE_NOTADB:
                    raise _unusable(f"{FILE_NAME} in the data folder is damaged") from error
            raise _unusable(
                f"{FILE_NAME} cannot be written in the data folder ({error})"
            ) from error


def _unusable(reason: str) -> ClassError:
    return ClassError(
        f"Classes cannot be kept, because {reason}. Start the app with `devcore app --data-dir "
        "DIR`, naming a folder that it may write in. The other pages work as usual."
    )
