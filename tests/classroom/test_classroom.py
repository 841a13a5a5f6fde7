import io
import json
import re
import sqlite3
import subprocess
import sys
import time
import zipfile
from contextlib import closing
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from devcore.alphabets import DEVANAGARI
from devcore.classroom import limits, rehearsal
from devcore.classroom.codes import WrongCodes
from devcore.classroom.database import DATA_DIR, FILE_NAME, data_folder
from devcore.classroom.export import class_zip
from devcore.classroom.limits import ClassError
from devcore.classroom.records import SECONDS_KEPT, Entry, State, Visibility
from devcore.classroom.rehearsal import rehearse, simulated_strokes
from devcore.classroom.sketch import Sketch
from devcore.classroom.store import ClassStore
from devcore.classroom.tally import Tally, up_to_date
from devcore.classroom.trial import divide, run_trial
from devcore.data.datasets import load_collections
from devcore.data.sample_book import SampleBook
from devcore.data.synthetic.examples import PATHS, path_strokes
from devcore.imaging.strokes import Stroke
from devcore.model import load_model
from devcore.paths import SHIPPED_MODELS
from tests.conftest import STORED
from ui.classroom.wall import CLAIMS
from ui.figures.catalog import CATALOG

KEY = "teacher's key"
SCHEMA_1 = STORED / "classes-schema-1.sql"
SCRIBBLE = "10,10 90,20 10,30 90,45 10,60 90,75 10,90|30,5 35,95|70,5 62,95"


@cache
def model():
    return load_model(SHIPPED_MODELS, DEVANAGARI)


def strokes(path, size=300):
    return path_strokes(PATHS.get(path, path), size=size, pen=12)


def send(student, label, drawn=None, size=300):
    student.send(label, strokes(drawn or label, size), model())


def entry(number, writer, label, answers=(), visibility=Visibility.SHOWN):
    sketch = Sketch.of(simulated_strokes(label, writer, number))
    return Entry(number, writer, label, dict(answers), visibility, True, sketch)


def on_disk(folder):
    return b"".join(path.read_bytes() for path in folder.iterdir())


@pytest.fixture
def store(tmp_path):
    with closing(ClassStore(tmp_path)) as opened:
        yield opened


@pytest.fixture
def code(store):
    return store.start(KEY, DEVANAGARI).code


@pytest.fixture
def teacher(store, code):
    return store.teacher(code, KEY)


def test_each_is_asked_for_every_numeral_in_turn_and_sees_who_read_it(store, code):
    student, asked = store.join(code, "a"), []
    for _ in range(10):
        asked.append(label := student.task().asked.label)
        send(student, label)
        assert student.task().last.answers["cnn"] == label
    assert sorted(asked) == list(DEVANAGARI.labels)
    assert list(student.task().last.answers) == list(model().methods)
    assert store.join(code, "a") == student
    assert store.join(code, "b").task().asked.label != asked[0]


def test_only_the_key_manages_a_class_and_only_its_own(store, code, teacher, tmp_path):
    send(store.join(code, "student's token"), "३")
    assert [store.teacher(code, key) for key in (code, "student's token", "")] == [None] * 3
    assert store.student(code, KEY) is None
    other = store.teacher(store.start("other key", DEVANAGARI).code, "other key")
    other.set_visibility(teacher.entries()[0].id, Visibility.DROPPED)
    other.set_hidden(1, True)
    assert other.entries() == []
    assert [each.visibility for each in teacher.entries()] == [Visibility.SHOWN]
    assert [info.code for info in store.taught_by(KEY)] == [code]
    assert KEY.encode() not in on_disk(tmp_path)
    assert b"student's token" not in on_disk(tmp_path)


@pytest.mark.parametrize("drawn", [SCRIBBLE, "several"])
def test_what_is_no_numeral_stays_off_the_wall_but_counts_against_the_cnn(
    store, code, teacher, drawn
):
    student = store.join(code, "a")
    send(student, "३")
    row = [
        Stroke(stroke.points + np.array([95 * place, 100]), 5)
        for place, label in enumerate("३४५")
        for stroke in strokes(label, 100)
    ]
    student.send("४", row if drawn == "several" else strokes(drawn), model())
    tally = up_to_date(teacher)
    (held,) = tally.by_visibility[Visibility.HELD]
    assert tally.score("cnn") == (1, 2)
    examples = [each for confusion in tally.confusions(99) for each in confusion.entries]
    assert held not in [*tally.shown, *tally.hardest(9), *examples]

    teacher.set_visibility(held.id, Visibility.SHOWN)
    tally = up_to_date(teacher, tally)
    assert (tally.score("cnn"), tally.hardest(1)[0].id) == ((1, 2), held.id)
    teacher.set_visibility(held.id, Visibility.DROPPED)
    assert up_to_date(teacher, tally).score("cnn") == (1, 1)


def test_the_tally_counts_confusions_and_ranks_the_hardest(teacher):
    tally = Tally(teacher.info())
    first = entry(1, 1, "२", {"grid": "३", "dct": "३", "cnn": "२"})
    second = entry(2, 2, "२", {"grid": "३", "dct": "२", "cnn": "२"})
    third = entry(3, 2, "५", {"grid": "४", "dct": None, "cnn": "४"})
    for each in (first, second, third, entry(4, 3, "५", third.answers, Visibility.DROPPED)):
        tally.add(each)
    assert [tally.score(each) for each in ("grid", "dct", "cnn")] == [(0, 3), (1, 3), (2, 3)]
    assert tally.confusions(5) == [("२", "३", 3, [first, second]), ("५", "४", 2, [third])]
    assert tally.hardest(5) == [third, first, second]
    assert tally.writers == {1, 2}


def test_a_hidden_participant_leaves_the_scores_until_brought_back(store, code, teacher):
    kept, rude = store.join(code, "a"), store.join(code, "b")
    send(kept, "१")
    send(rude, "२")
    tally = up_to_date(teacher)
    teacher.set_hidden(rude.number, True)
    send(rude, "३")
    tally = up_to_date(teacher, tally)
    assert [each.label for each in tally.shown] == ["१"]
    teacher.set_hidden(rude.number, False)
    tally = up_to_date(teacher, tally)
    assert tally.counted == 3
    rude.withdraw()
    assert up_to_date(teacher, tally).counted == 1


def test_pausing_stops_drawings_and_closing_stops_joining_too(store, code, teacher):
    teacher.set_state(State.PAUSED)
    student = store.join(code, "a")
    with pytest.raises(ClassError, match="paused"):
        send(student, "१")
    teacher.set_state(State.CLOSED)
    with pytest.raises(ClassError, match="closed"):
        send(student, "१")
    with pytest.raises(ClassError, match="closed"):
        store.join(code, "b")
    teacher.set_state(State.OPEN)
    send(student, "१")
    send(student, "२", "१")  # as when an acknowledgement is lost, and Send is pressed again
    assert [each.label for each in teacher.entries()] == ["१"]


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


@pytest.mark.parametrize(
    ("limit", "message"),
    [
        ("MAX_CLASSES", "server has 2 classes"),
        ("MAX_CLASSES_PER_TEACHER", "You have 2 classes"),
        ("MAX_PARTICIPANTS", "limit is 2 people"),
        ("MAX_DRAWINGS", "limit is 2 drawings"),
        ("MAX_DRAWINGS_PER_PARTICIPANT", "sent 2 drawings"),
    ],
)
def test_each_limit_is_reached_and_then_named(store, code, monkeypatch, limit, message):
    def one_more(label):
        store.start(KEY, DEVANAGARI)
        store.join(code, label)
        send(student, label)

    send(student := store.join(code, "a"), "१")
    monkeypatch.setattr(limits, limit, 2)
    one_more("२")
    with pytest.raises(ClassError, match=message):
        one_more("३")


@pytest.mark.parametrize(
    ("drawing", "message"),
    [
        ([], "Draw first"),
        (strokes("१") * 41, "40 strokes"),
        ([Stroke(np.tile([[0, 0], [9, 9]], (1501, 1)), 12)], "3,000 points"),
        ([Stroke(np.array([[np.nan, 1]]), 12)], "damaged"),
    ],
)
def test_a_bad_drawing_is_refused_with_its_cause(store, code, drawing, message):
    with pytest.raises(ClassError, match=message):
        store.join(code, "a").send("१", drawing, model())


def test_a_full_database_refuses_clearly_and_keeps_what_it_has(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_DATABASE_BYTES", 48 * 1024)
    with closing(ClassStore(tmp_path)) as store:
        code = store.start(KEY, DEVANAGARI).code
        student, sent = store.join(code, "a"), 0
        with pytest.raises(ClassError, match="no room for more"):
            for sent in range(100):
                send(student, "३", size=300 - sent)
        assert len(store.teacher(code, KEY).entries()) == sent > 0


def test_wrong_codes_are_limited_for_a_minute_and_for_their_giver_alone():
    now = [0]
    wrong = WrongCodes(2, lambda: now[0])
    for _ in range(2):
        wrong.check("a")
        wrong.note("a")
    with pytest.raises(ClassError, match="2 a minute"):
        wrong.check("a")
    wrong.check("b")
    now[0] = 61
    wrong.check("a")


SENDER = """
import itertools, pathlib, sys
from devcore.classroom.store import ClassStore
from tests.classroom.test_classroom import send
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


def test_a_rehearsal_fills_itself_and_downloads_as_synthetic_with_writers_apart(
    store, teacher, tmp_path, monkeypatch
):
    monkeypatch.setattr(rehearsal, "STUDENTS", 3)
    monkeypatch.setattr(rehearsal, "DRAWINGS_EACH", 2)
    rehearse(store, teacher, KEY, model(), most=3)
    assert teacher.participants() == []  # a real class is never simulated

    code = store.start(KEY, DEVANAGARI, is_rehearsal=True).code
    teacher = store.teacher(code, KEY)
    for _ in range(4):
        rehearse(store, teacher, KEY, model(), most=2)
    send(store.join(code, "a real hand"), "३")
    assert [each.drawings for each in teacher.participants()] == [2, 2, 2, 1]
    teacher.set_hidden(2, True)

    content = class_zip(teacher)
    archive = zipfile.ZipFile(io.BytesIO(content))
    assert json.loads(archive.read("samples.json")) == {"layout": 2}
    assert code not in " ".join(archive.namelist())
    book = SampleBook(DEVANAGARI)
    assert book.add_zip(content) == (5, [])
    assert [sample.is_synthetic for sample in book.samples.values()] == [True] * 4 + [False]
    (path := tmp_path / "class.zip").write_bytes(content)
    train, test = (
        set(load_collections([path], DEVANAGARI, split)[0].samples.writers)
        for split in ("train", "test")
    )
    assert (len(train), len(test), train & test) == (2, 1, set())


def test_the_wall_shows_the_highest_claim_that_the_catalog_quotes():
    quoted = {name: re.findall(r"([\d.]+)%", each.claim) for name, each in CATALOG.items()}
    highest = {name: max(map(float, found)) / 100 for name, found in quoted.items() if found}
    assert highest == CLAIMS


def room_of(people, labels, rounds):
    tries = [(w, label) for _ in range(rounds) for w in range(people) for label in labels]
    return [entry(number, *each) for number, each in enumerate(tries)]


@pytest.mark.parametrize(("people", "rounds"), [(2, 2), (5, 3), (30, 2)])
def test_the_three_parts_of_a_trial_are_what_they_are_called(people, rounds):
    parts = divide(room_of(people, DEVANAGARI.labels, rounds), np.random.default_rng(people))
    ids = [each.id for part in parts for each in part]
    own, same_people, strangers = ({each.writer for each in part} for part in parts)
    assert len(ids) == len(set(ids))
    assert same_people == own
    assert strangers == set(range(people)) - own
    assert len(parts.own) == min(100, people // 2 * 10)


def test_a_trial_shows_a_method_failing_on_people_who_write_otherwise():
    entries = room_of(2, "२८", 2)
    swapped = [  # the second person writes each numeral as the first writes the other
        Entry(e.id, e.writer, "२८"[e.label == "२"], {}, e.visibility, True, e.sketch)
        if e.writer
        else e
        for e in entries
    ]
    trial = run_trial(swapped, DEVANAGARI, "dct", seed=0)
    assert trial.scores == ((2, 2), (2, 2), (0, 4))
    assert trial.missed == ([], [], trial.parts.strangers)
    with pytest.raises(ClassError, match="two people"):
        run_trial(room_of(1, "२८", 3), DEVANAGARI, "dct", seed=0)
