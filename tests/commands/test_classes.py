import json
import sqlite3
import zipfile
from contextlib import closing

import pytest

from devcore.alphabets import DEVANAGARI
from devcore.classroom.database import DATA_DIR, FILE_NAME
from devcore.classroom.store import ClassStore
from devcore.commands import classes
from tests.classroom.helpers import on_disk, send


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv(DATA_DIR, str(tmp_path / "data"))
    monkeypatch.chdir(tmp_path)
    return tmp_path / "data"


@pytest.fixture
def student(folder):
    """Of a class whose server is running."""
    with closing(ClassStore(folder)) as store:
        send(student := store.join(store.start("a lost key", DEVANAGARI).code, "a"), "३")
        yield student


def test_a_class_is_listed_downloaded_and_deleted_without_its_key(devcore, folder, student):
    task = student.task()
    code = task.info.code
    (listed,) = json.loads(devcore("classes", "--json").stdout)
    assert listed.items() >= {"code": code, "people": 1, "drawings": 1}.items()
    assert devcore("classes", "list", "--data-dir", folder).stdout.splitlines()[1].startswith(code)

    assert devcore("classes", "download", code.lower()).exit_code == 0
    (path,) = folder.parent.glob("class-devanagari-*.zip")
    assert zipfile.ZipFile(path).namelist()[1].endswith("-001/३/1.png")
    assert "already there" in devcore("classes", "download", code).stderr
    assert "Cannot write" in devcore("classes", "download", code, "--out", "no/such.zip").stderr

    assert devcore("classes", "delete", code).exit_code == 1  # the question got no answer
    assert code in devcore("classes").stdout
    assert devcore("classes", "delete", code, "--yes").exit_code == 0
    assert task.last.sketch.text.encode() not in on_disk(folder)
    assert "no classes" in devcore("classes").stdout
    assert f"No class has the code {code}" in devcore("classes", "delete", code, "-y").stderr


def test_a_deletion_that_a_reader_holds_up_is_not_called_done(
    devcore, folder, student, monkeypatch
):
    monkeypatch.setattr(classes, "_PATIENCE", 0)
    task = student.task()
    with closing(sqlite3.connect(folder / FILE_NAME, isolation_level=None)) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM drawings").fetchall()
        result = devcore("classes", "delete", task.info.code, "--yes")
    assert (result.exit_code, "still on the disk" in result.stderr) == (1, True)
    devcore("classes")
    assert task.last.sketch.text.encode() not in on_disk(folder)


def test_looking_makes_no_folder_and_a_wrong_one_is_named(devcore, folder):
    assert devcore("classes", "--json").stdout == "[]\n"
    assert "Check --data-dir" in devcore("classes", "--data-dir", folder).stderr
    assert devcore("classes", "delete").exit_code == 2
    assert not folder.exists()
