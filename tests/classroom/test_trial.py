import re

import numpy as np
import pytest

from devcore.alphabets import DEVANAGARI
from devcore.classroom.limits import ClassError
from devcore.classroom.order import asked_index
from devcore.classroom.records import Entry
from devcore.classroom.trial import divide, run_trial, still_needed
from tests.classroom.helpers import entry
from ui.classroom.wall import CLAIMS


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
    with pytest.raises(ClassError, match="second person"):
        run_trial(room_of(1, "२८", 3), DEVANAGARI, "dct", seed=0)


def visitors(sent_by_number):
    """Each draws what they are asked for."""
    tries = [
        (number, DEVANAGARI.labels[asked_index(10, number, sent)])
        for number, count in sent_by_number.items()
        for sent in range(count)
    ]
    return [entry(index, *each) for index, each in enumerate(tries)]


@pytest.mark.parametrize("numbers", [(1, 2), (2, 3), (2, 5), (20, 21), (1, 2, 3, 4, 5, 6)])
def test_visitors_who_send_five_each_are_enough_at_every_press(numbers):
    for seed in range(10):
        parts = divide(visitors(dict.fromkeys(numbers, 5)), np.random.default_rng(seed))
        assert len(parts.same_people) == len(numbers) // 2 * 2
        assert parts.strangers


@pytest.mark.parametrize("method_id", [*CLAIMS, "cnn"])
def test_every_method_trains_on_two_visitors(method_id):
    trial = run_trial(visitors({1: 5, 2: 5}), DEVANAGARI, method_id, seed=0)
    assert [score.total for score in trial.scores] == [3, 2, 5]
    assert not any(score.has_percentage for score in trial.scores)


@pytest.mark.parametrize(
    ("sent", "needed", "then"),
    [
        ({}, "Someone must send 4 drawings.* A second person", {1: 4, 2: 1}),
        ({1: 9}, r"yet\. A second person must send a drawing", {1: 9, 2: 1}),
        ({1: 1, 2: 2}, r"Participant 2 must send 2 more drawings,[^.]*\.$", {1: 1, 2: 4}),
        ({1: 5, 7: 2}, "No two people have drawn the same", {1: 7, 7: 2}),
    ],
)
def test_what_is_said_to_be_needed_is_enough(sent, needed, then):
    assert re.search(needed, still_needed(visitors(sent)))
    assert still_needed(visitors(then)) == ""
