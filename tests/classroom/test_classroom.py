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
from devcore.classroom.records import SECONDS_KEPT, Entry, Standing, State
from devcore.classroom.rehearsal import rehearse, simulated_strokes
from devcore.classroom.school import School
from devcore.classroom.sketch import Sketch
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


def send(seat, label, drawn=None, size=300):
    seat.send(label, strokes(drawn or label, size), model())


def entry(number, writer, label, answers=(), standing=Standing.SHOWN):
    sketch = Sketch.of(simulated_strokes(label, writer, number))
    return Entry(number, writer, label, dict(answers), standing, True, sketch)


def on_disk(folder):
    return b"".join(path.read_bytes() for path in folder.iterdir())


@pytest.fixture
def school(tmp_path):
    with closing(School(tmp_path)) as opened:
        yield opened


@pytest.fixture
def code(school):
    return school.start(KEY, DEVANAGARI).code


@pytest.fixture
def lectern(school, code):
    return school.lectern(code, KEY)


def test_each_is_asked_for_every_numeral_in_turn_and_sees_who_read_it(school, code):
    seat, asked = school.join(code, "a"), []
    for _ in range(10):
        asked.append(label := seat.turn().asked.label)
        send(seat, label)
        assert seat.turn().last.answers["cnn"] == label
    assert sorted(asked) == list(DEVANAGARI.labels)
    assert list(seat.turn().last.answers) == list(model().methods)
    assert school.join(code, "a") == seat
    assert school.join(code, "b").turn().asked.label != asked[0]


def test_only_the_key_manages_a_class_and_only_its_own(school, code, lectern, tmp_path):
    send(school.join(code, "student's token"), "३")
    assert [school.lectern(code, key) for key in (code, "student's token", "")] == [None] * 3
    assert school.seat(code, KEY) is None
    other = school.lectern(school.start("other key", DEVANAGARI).code, "other key")
    other.set_standing(lectern.entries()[0].id, Standing.DROPPED)
    other.set_hidden(1, True)
    assert other.entries() == []
    assert [each.standing for each in lectern.entries()] == [Standing.SHOWN]
    assert [room.code for room in school.taught_by(KEY)] == [code]
    assert KEY.encode() not in on_disk(tmp_path)
    assert b"student's token" not in on_disk(tmp_path)


@pytest.mark.parametrize("drawn", [SCRIBBLE, "several"])
def test_what_is_no_numeral_stays_off_the_wall_but_counts_against_the_cnn(
    school, code, lectern, drawn
):
    seat = school.join(code, "a")
    send(seat, "३")
    row = [
        Stroke(stroke.points + np.array([95 * place, 100]), 5)
        for place, label in enumerate("३४५")
        for stroke in strokes(label, 100)
    ]
    seat.send("४", row if drawn == "several" else strokes(drawn), model())
    tally = up_to_date(lectern)
    (held,) = tally.standings[Standing.HELD]
    assert tally.score("cnn") == (1, 2)
    examples = [each for confusion in tally.confusions(99) for each in confusion.entries]
    assert held not in [*tally.shown, *tally.hardest(9), *examples]

    lectern.set_standing(held.id, Standing.SHOWN)
    tally = up_to_date(lectern, tally)
    assert (tally.score("cnn"), tally.hardest(1)[0].id) == ((1, 2), held.id)
    lectern.set_standing(held.id, Standing.DROPPED)
    assert up_to_date(lectern, tally).score("cnn") == (1, 1)


def test_the_tally_counts_confusions_and_ranks_the_hardest(lectern):
    tally = Tally(lectern.room())
    first = entry(1, 1, "२", {"grid": "३", "dct": "३", "cnn": "२"})
    second = entry(2, 2, "२", {"grid": "३", "dct": "२", "cnn": "२"})
    third = entry(3, 2, "५", {"grid": "४", "dct": None, "cnn": "४"})
    for each in (first, second, third, entry(4, 3, "५", third.answers, Standing.DROPPED)):
        tally.add(each)
    assert [tally.score(each) for each in ("grid", "dct", "cnn")] == [(0, 3), (1, 3), (2, 3)]
    assert tally.confusions(5) == [("२", "३", 3, [first, second]), ("५", "४", 2, [third])]
    assert tally.hardest(5) == [third, first, second]
    assert tally.writers == {1, 2}


def test_a_hidden_participant_leaves_the_scores_until_brought_back(school, code, lectern):
    kept, rude = school.join(code, "a"), school.join(code, "b")
    send(kept, "१")
    send(rude, "२")
    tally = up_to_date(lectern)
    lectern.set_hidden(rude.number, True)
    send(rude, "३")
    tally = up_to_date(lectern, tally)
    assert [each.label for each in tally.shown] == ["१"]
    lectern.set_hidden(rude.number, False)
    tally = up_to_date(lectern, tally)
    assert tally.counted == 3
    rude.withdraw()
    assert up_to_date(lectern, tally).counted == 1


def test_pausing_stops_drawings_and_closing_stops_joining_too(school, code, lectern):
    lectern.set_state(State.PAUSED)
    seat = school.join(code, "a")
    with pytest.raises(ClassError, match="paused"):
        send(seat, "१")
    lectern.set_state(State.CLOSED)
    with pytest.raises(ClassError, match="closed"):
        send(seat, "१")
    with pytest.raises(ClassError, match="closed"):
        school.join(code, "b")
    lectern.set_state(State.OPEN)
    send(seat, "१")
    send(seat, "२", "१")  # as when an acknowledgement is lost, and Send is pressed again
    assert [each.label for each in lectern.entries()] == ["१"]


@pytest.mark.parametrize("end", ["deleted", "expired"])
def test_a_class_that_ends_leaves_nothing_on_the_disk(
    school, code, lectern, tmp_path, monkeypatch, end
):
    send(seat := school.join(code, "a"), "३")
    text = seat.turn().last.sketch.text.encode()
    assert text in on_disk(tmp_path)
    if end == "deleted":
        lectern.delete()
    else:
        started = lectern.room().started
        monkeypatch.setattr(time, "time", lambda: started + SECONDS_KEPT - 60)
        school.sweep()
        assert school.find(code)
        monkeypatch.setattr(time, "time", lambda: started + SECONDS_KEPT + 60)
        assert school.find(code) is None
        school.sweep()
    assert text not in on_disk(tmp_path)
    school.start(KEY, DEVANAGARI)
    with pytest.raises(ClassError, match="deleted"):
        send(seat, "४")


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
def test_each_limit_is_reached_and_then_named(school, code, monkeypatch, limit, message):
    def one_more(label):
        school.start(KEY, DEVANAGARI)
        school.join(code, label)
        send(seat, label)

    send(seat := school.join(code, "a"), "१")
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
def test_a_bad_drawing_is_refused_with_its_cause(school, code, drawing, message):
    with pytest.raises(ClassError, match=message):
        school.join(code, "a").send("१", drawing, model())


def test_a_full_database_refuses_clearly_and_keeps_what_it_has(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_DATABASE_BYTES", 48 * 1024)
    with closing(School(tmp_path)) as school:
        code = school.start(KEY, DEVANAGARI).code
        seat, sent = school.join(code, "a"), 0
        with pytest.raises(ClassError, match="no room for more"):
            for sent in range(100):
                send(seat, "३", size=300 - sent)
        assert len(school.lectern(code, KEY).entries()) == sent > 0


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
from devcore.classroom.school import School
from tests.classroom.test_classroom import send
folder, code, token = sys.argv[1:]
seat = School(pathlib.Path(folder)).join(code, token)
for count in itertools.count(1):
    send(seat, "३", size=300 - count % 2)
    print(count, flush=True)
"""


def test_servers_share_a_class_and_killing_one_loses_nothing_acknowledged(school, code, tmp_path):
    command = [sys.executable, "-X", "utf8", "-c", SENDER, tmp_path, code, "there"]
    here = school.join(code, "here")
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=Path(__file__).parents[2]) as other:
        for label in DEVANAGARI.labels:
            acknowledged = [other.stdout.readline()]
            send(here, label)
        other.kill()
        acknowledged += other.stdout.readlines()
    school.close()
    with closing(School(tmp_path)) as restarted:
        assert restarted.seat(code, "here").turn().sent == 10
        assert restarted.seat(code, "there").turn().sent >= int(acknowledged[-1]) >= 10


def test_schema_1_keeps_opening(tmp_path, monkeypatch):
    with closing(sqlite3.connect(tmp_path / FILE_NAME)) as connection:
        connection.executescript(SCHEMA_1.read_text(encoding="utf-8"))
        code, started = connection.execute("SELECT code, started FROM classes").fetchone()
    monkeypatch.setattr(time, "time", lambda: started + 60)
    with closing(School(tmp_path)) as school:
        lectern = school.lectern(code, KEY)
        assert (lectern.room().alphabet, lectern.room().state) == (DEVANAGARI, State.PAUSED)
        assert [(each.writer, each.label, each.standing) for each in lectern.entries()] == [
            (1, "०", "shown"),
            (1, "१", "held"),
            (1, "२", "shown"),
            (1, "३", "dropped"),
            (2, "७", "dropped"),
        ]
        assert up_to_date(lectern).score("cnn") == (1, 3)
        lectern.set_state(State.OPEN)
        seat = school.seat(code, "first token")
        seat.send("०", lectern.entries()[0].sketch.strokes, model())
        assert (seat.turn().sent, seat.turn().last.answers["cnn"]) == (5, "०")


def test_an_unusable_folder_or_file_is_explained_and_left_alone(tmp_path):
    path = tmp_path / FILE_NAME
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA user_version = 2")
    newer = path.read_bytes()
    with pytest.raises(ClassError, match="newer schema 2"):
        School(tmp_path)
    assert path.read_bytes() == newer
    path.write_bytes(b"not a database" * 99)
    with pytest.raises(ClassError, match="is damaged"):
        School(tmp_path)
    with pytest.raises(ClassError, match=r"cannot be made.*--data-dir"):
        School(path / "below a file")


def test_the_data_folder_is_the_named_one_or_the_systems(monkeypatch, tmp_path):
    monkeypatch.setenv(DATA_DIR, str(tmp_path))
    assert data_folder() == tmp_path
    monkeypatch.delenv(DATA_DIR)
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    assert data_folder() == tmp_path / "devcore"


def test_a_rehearsal_fills_itself_and_downloads_as_synthetic_with_writers_apart(
    school, lectern, tmp_path, monkeypatch
):
    monkeypatch.setattr(rehearsal, "STUDENTS", 3)
    monkeypatch.setattr(rehearsal, "DRAWINGS_EACH", 2)
    rehearse(school, lectern, KEY, model(), most=3)
    assert lectern.participants() == []  # a real class is never simulated

    code = school.start(KEY, DEVANAGARI, is_rehearsal=True).code
    lectern = school.lectern(code, KEY)
    for _ in range(4):
        rehearse(school, lectern, KEY, model(), most=2)
    send(school.join(code, "a real hand"), "३")
    assert [each.drawings for each in lectern.participants()] == [2, 2, 2, 1]
    lectern.set_hidden(2, True)

    content = class_zip(lectern)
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
        Entry(e.id, e.writer, "२८"[e.label == "२"], {}, e.standing, True, e.sketch)
        if e.writer
        else e
        for e in entries
    ]
    trial = run_trial(swapped, DEVANAGARI, "dct", seed=0)
    assert trial.scores == ((2, 2), (2, 2), (0, 4))
    assert trial.missed == ([], [], trial.parts.strangers)
    with pytest.raises(ClassError, match="two people"):
        run_trial(room_of(1, "२८", 3), DEVANAGARI, "dct", seed=0)
