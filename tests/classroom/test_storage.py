import io
import re
import shutil
import sqlite3
import subprocess
import sys
import time
import zipfile
from contextlib import closing, suppress
from functools import partial
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import pytest

from devcore.alphabets import DEVANAGARI
from devcore.classroom import limits, reserve
from devcore.classroom.database import DATA_DIR, FILE_NAME, data_folder
from devcore.classroom.export import class_zip
from devcore.classroom.limits import ClassError
from devcore.classroom.records import SECONDS_KEPT, State
from devcore.classroom.store import ClassStore
from devcore.classroom.tally import up_to_date
from tests.classroom.helpers import KEY, SCHEMA_1, model, on_disk, send


@pytest.fixture(autouse=True)
def connections(monkeypatch):
    """SQLite's defaults depend on its build, so each connection starts with the least safe."""
    connect, made = sqlite3.connect, []

    def careless(*arguments, **options):
        made.append(connection := connect(*arguments, **options))
        with suppress(sqlite3.DatabaseError):
            connection.executescript("PRAGMA secure_delete = OFF; PRAGMA synchronous = OFF")
        return connection

    monkeypatch.setattr(sqlite3, "connect", careless)
    return made


def test_a_drawing_is_flushed_to_the_disk_before_it_is_acknowledged(store, connections):
    full = 2  # a power cut cannot be staged, so the setting itself is checked
    assert [each.execute("PRAGMA synchronous").fetchone()[0] for each in connections] == [full]


@pytest.mark.parametrize("is_restarted", [False, True])
def test_deleting_while_another_reads_waits_for_nobody_and_erases_afterwards(
    store, code, teacher, tmp_path, connections, is_restarted
):
    send(student := store.join(code, "a"), "३")
    text = student.task().last.sketch.text.encode()
    other_class = store.join(store.start(KEY, DEVANAGARI).code, "b")
    statements = []
    connections[0].set_trace_callback(statements.append)
    with closing(sqlite3.connect(tmp_path / FILE_NAME, isolation_level=None)) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM drawings").fetchall()
        teacher.delete_class()
        send(other_class, "४")
        assert (store.find(code), store.is_erased) == (None, False)
        assert text in on_disk(tmp_path)
        before_checkpoints = {a for a, b in pairwise(statements) if "wal_checkpoint" in b}
        assert before_checkpoints == {"PRAGMA busy_timeout = 0"}
        if is_restarted:
            store.close()
        reader.execute("COMMIT")
        if is_restarted:
            ClassStore(tmp_path).close()
        else:
            deadline = time.monotonic() + 60
            while not store.is_erased and time.monotonic() < deadline:
                time.sleep(0.05)
        assert text not in on_disk(tmp_path)


def test_a_full_disk_is_named_and_a_class_still_opens_downloads_and_is_erased(
    store, code, tmp_path, monkeypatch
):
    class OnFullDisk(sqlite3.Connection):
        """The only room to be had is the reserve's."""

        def execute(self, statement, *values):
            is_write = re.match("INSERT|UPDATE|DELETE|PRAGMA user_version =", statement)
            if is_write and (tmp_path / reserve.FILE_NAME).exists():
                error = sqlite3.OperationalError("database or disk is full")
                error.sqlite_errorcode = sqlite3.SQLITE_FULL
                raise error
            return super().execute(statement, *values)

    send(student := store.join(code, "a"), "३")
    text = student.task().last.sketch.text.encode()
    store.close()
    monkeypatch.setattr(sqlite3, "connect", partial(sqlite3.connect, factory=OnFullDisk))
    with closing(ClassStore(tmp_path)) as restarted:
        with pytest.raises(ClassError, match=r"disk is full.*Free some space"):
            send(restarted.student(code, "a"), "४")
        teacher = restarted.teacher(code, KEY)
        assert len(zipfile.ZipFile(io.BytesIO(class_zip(teacher))).namelist()) == 2
        teacher.delete_class()
        assert text not in on_disk(tmp_path)
        assert (tmp_path / reserve.FILE_NAME).stat().st_size == reserve.SIZE


def test_a_disk_too_full_to_open_the_file_is_not_blamed_on_the_folder(tmp_path, monkeypatch):
    def no_room(*_arguments, **_options):
        error = sqlite3.OperationalError("disk I/O error")
        error.sqlite_errorcode = sqlite3.SQLITE_IOERR_SHMSIZE
        raise error

    monkeypatch.setattr(sqlite3, "connect", no_room)
    with pytest.raises(ClassError, match="--data-dir"):
        ClassStore(tmp_path)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=0))
    with pytest.raises(ClassError, match="disk is full"):
        ClassStore(tmp_path)


@pytest.mark.parametrize("end", ["deleted", "expired"])
def test_a_class_that_ends_leaves_nothing_on_the_disk(
    store, code, teacher, tmp_path, monkeypatch, end
):
    send(student := store.join(code, "a"), "३")
    text = student.task().last.sketch.text.encode()
    assert text in on_disk(tmp_path)
    if end == "deleted":
        teacher.delete_class()
    else:
        started = teacher.info().started
        monkeypatch.setattr(time, "time", lambda: started + SECONDS_KEPT - 60)
        store.erase_expired()
        assert store.find(code)
        monkeypatch.setattr(time, "time", lambda: started + SECONDS_KEPT + 60)
        assert store.find(code) is None
        store.erase_expired()
    assert text not in on_disk(tmp_path)
    store.start(KEY, DEVANAGARI)
    with pytest.raises(ClassError, match="deleted"):
        send(student, "४")


def test_a_full_database_refuses_clearly_and_keeps_what_it_has(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_DATABASE_BYTES", 48 * 1024)
    with closing(ClassStore(tmp_path)) as store:
        code = store.start(KEY, DEVANAGARI).code
        student, sent = store.join(code, "a"), 0
        with pytest.raises(ClassError, match="no room for more"):
            for sent in range(100):
                send(student, "३", size=300 - sent)
        assert len(store.teacher(code, KEY).entries()) == sent > 0
        store.teacher(code, KEY).delete_class()
        send(store.join(store.start(KEY, DEVANAGARI).code, "a"), "३")


SENDER = """
import itertools, pathlib, sys
from devcore.classroom.store import ClassStore
from tests.classroom.helpers import send
folder, code, token = sys.argv[1:]
student = ClassStore(pathlib.Path(folder)).join(code, token)
for count in itertools.count(1):
    send(student, "३", size=300 - count % 2)
    print(count, flush=True)
"""


def test_servers_share_a_class_and_killing_one_loses_nothing_acknowledged(store, code, tmp_path):
    command = [sys.executable, "-X", "utf8", "-c", SENDER, tmp_path, code, "there"]
    here = store.join(code, "here")
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=Path(__file__).parents[2]) as other:
        for label in DEVANAGARI.labels:
            acknowledged = [other.stdout.readline()]
            send(here, label)
        other.kill()
        acknowledged += other.stdout.readlines()
    store.close()
    with closing(ClassStore(tmp_path)) as restarted:
        assert restarted.student(code, "here").task().sent == 10
        assert restarted.student(code, "there").task().sent >= int(acknowledged[-1]) >= 10


def test_schema_1_keeps_opening(tmp_path, monkeypatch):
    with closing(sqlite3.connect(tmp_path / FILE_NAME)) as connection:
        connection.executescript(SCHEMA_1.read_text(encoding="utf-8"))
        code, started = connection.execute("SELECT code, started FROM classes").fetchone()
    monkeypatch.setattr(time, "time", lambda: started + 60)
    with closing(ClassStore(tmp_path)) as store:
        teacher = store.teacher(code, KEY)
        assert (teacher.info().alphabet, teacher.info().state) == (DEVANAGARI, State.PAUSED)
        assert [(each.writer, each.label, each.visibility) for each in teacher.entries()] == [
            (1, "०", "shown"),
            (1, "१", "held"),
            (1, "२", "shown"),
            (1, "३", "dropped"),
            (2, "७", "dropped"),
        ]
        assert up_to_date(teacher).score("cnn") == (1, 3)
        teacher.set_state(State.OPEN)
        student = store.student(code, "first token")
        student.send("०", teacher.entries()[0].sketch.strokes, model())
        assert (student.task().sent, student.task().last.answers["cnn"]) == (5, "०")


def test_an_unusable_folder_or_file_is_explained_and_left_alone(tmp_path):
    path = tmp_path / FILE_NAME
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA user_version = 2")
    newer = path.read_bytes()
    with pytest.raises(ClassError, match="newer schema 2"):
        ClassStore(tmp_path)
    assert path.read_bytes() == newer
    path.write_bytes(b"not a database" * 99)
    with pytest.raises(ClassError, match="is damaged"):
        ClassStore(tmp_path)
    with pytest.raises(ClassError, match=r"cannot be made.*--data-dir"):
        ClassStore(path / "below a file")


def test_the_data_folder_is_the_named_one_or_the_systems(monkeypatch, tmp_path):
    monkeypatch.setenv(DATA_DIR, str(tmp_path))
    assert data_folder() == tmp_path
    monkeypatch.delenv(DATA_DIR)
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    assert data_folder() == tmp_path / "devcore"
