import io
import json
import re
import zipfile

import numpy as np
import pytest

from devcore.alphabets import DEVANAGARI
from devcore.classroom import limits, rehearsal
from devcore.classroom.codes import WrongCodes
from devcore.classroom.export import class_zip
from devcore.classroom.limits import ClassError
from devcore.classroom.order import asked_index
from devcore.classroom.records import State, Visibility
from devcore.classroom.rehearsal import rehearse
from devcore.classroom.tally import Confusion, Tally, up_to_date
from devcore.data.datasets import load_collections
from devcore.data.sample_book import SampleBook
from devcore.imaging.strokes import Stroke
from devcore.methods import METHODS
from tests.classroom.helpers import KEY, SCRIBBLE, entry, model, on_disk, send, strokes
from ui.classroom.wall import CLAIMS, wall
from ui.figures.catalog import CATALOG


def test_each_is_asked_for_every_numeral_twice_and_sees_who_read_it(store, code):
    student, asked = store.join(code, "a"), []
    for _ in range(20):
        asked.append(label := student.task().asked.label)
        send(student, label)
        assert student.task().last.answers["cnn"] == label
    assert sorted(asked) == sorted(2 * DEVANAGARI.labels)
    assert list(student.task().last.answers) == list(model().methods)
    assert store.join(code, "a") == student
    assert {store.join(code, each).task().asked.label for each in "bcd"} > {asked[0]}


@pytest.mark.parametrize("labels", [2, 3, 4, 5, 10, 58, 100])
def test_any_alphabet_is_asked_for_twice_over(labels):
    asked = [asked_index(labels, 7, sent) for sent in range(2 * labels)]
    assert sorted(asked) == sorted(2 * list(range(labels)))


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
    assert tally.confusions(5) == [
        Confusion("२", "३", [first, second], {"grid", "dct"}),
        Confusion("५", "४", [third], {"grid", "cnn"}),
    ]
    assert tally.hardest(5) == [third, first, second]
    assert tally.writers == {1, 2}


def wall_words(tally):
    return " ".join(re.sub("<[^>]*>", " ", wall(tally, {}, "http://localhost/class")).split())


def test_the_wall_counts_drawings_and_lists_no_confusion_without_a_picture(teacher):
    tally = Tally(teacher.info())
    tally.add(entry(1, 1, "२", dict.fromkeys(list(METHODS)[:7], "७")))
    tally.add(entry(2, 1, "५", {"grid": "४", "cnn": None}, Visibility.HELD))
    for number in (3, 4):
        tally.add(entry(number, 2, "१", {"grid": "९"}))
    assert re.findall(r"(\S) \(\d\) read as (\S) \(\d\) (.*? methods?)", wall_words(tally)) == [
        ("१", "९", "2 drawings, 1 method"),
        ("२", "७", "1 drawing, 7 methods"),
    ]


def test_the_wall_shows_a_count_until_a_percentage_means_something(teacher):
    tally = Tally(teacher.info())
    for number in range(19):
        tally.add(entry(number, 1, "२", {"cnn": "२"}))
    assert "CNN 19 of 19" in wall_words(tally)
    tally.add(entry(19, 1, "२", {"cnn": "२"}))
    assert "CNN 100% 84–100" in wall_words(tally)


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
