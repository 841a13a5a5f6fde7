"""Train a method on the room, and score it three ways: the lesson behind a "100%"."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from typing import NamedTuple

import numpy as np

from devcore.alphabets import Alphabet
from devcore.classroom.limits import ClassError
from devcore.classroom.order import GROUP
from devcore.classroom.records import Entry
from devcore.classroom.tally import Score
from devcore.data.samples import Samples, TrainingData
from devcore.imaging.glyph import prepare_glyph
from devcore.methods.base import Settings
from devcore.studies.training import fit_method

MOST_TRAINED_ON = 100  # as many as the paper that reports 100% had
MOST_TEACHING = 10  # and as many people
_MOST_TESTED_ON = 200  # for each score; more would keep a hall waiting


class Parts(NamedTuple):
    own: list[Entry]  # trained on
    same_people: list[Entry]
    strangers: list[Entry]


@dataclass(frozen=True, eq=False)
class Trial:
    method_id: str
    parts: Parts
    scores: tuple[Score, ...]  # one for each part
    missed: tuple[list[Entry], ...]


def run_trial(entries: Sequence[Entry], alphabet: Alphabet, method_id: str, seed: int) -> Trial:
    parts = divide(entries, np.random.default_rng(seed))
    samples = [_samples(part, alphabet) for part in parts]
    # What a method tunes on validation data it tunes on its own samples, so both tests stay unseen.
    data = TrainingData(alphabet, samples[0], validation=samples[0])
    method = fit_method(method_id, data, Settings(seed))
    missed = tuple(
        [part[index] for index in np.flatnonzero(method.predict(each.glyphs) != each.classes)]
        for part, each in zip(parts, samples, strict=True)
    )
    scores = tuple(
        Score(len(part) - len(wrong), len(part)) for part, wrong in zip(parts, missed, strict=True)
    )
    return Trial(method_id, parts, scores, missed)


def divide(entries: Sequence[Entry], rng: np.random.Generator) -> Parts:
    """Draw the people who teach, and hold back some of their drawings; the rest are strangers."""
    writers = _by_writer(entries)
    people = [writers[index] for index in rng.permutation(len(writers))]
    people.sort(key=lambda drawings: not _tries(drawings)[1])  # those with second tries teach
    for first in range(len(people)):  # in a small room, not every choice leaves both tests
        parts = _parts(people[first:] + people[:first])
        if len({entry.label for entry in parts.own}) > 1 and all(parts):
            return parts
    raise ClassError(f"Not enough to train on yet. {_what_is_missing(people)}")


def still_needed(entries: Sequence[Entry]) -> str:
    """What must be drawn before a trial can run; nothing if it can."""
    try:
        divide(entries, np.random.default_rng(0))
    except ClassError as error:
        return str(error)
    return ""


def _by_writer(entries: Sequence[Entry]) -> list[list[Entry]]:
    by_writer = defaultdict(list)
    for entry in entries:
        by_writer[entry.writer].append(entry)
    return [by_writer[writer] for writer in sorted(by_writer)]


def _parts(people: Sequence[Sequence[Entry]]) -> Parts:
    teaching = min(MOST_TEACHING, len(people) // 2)
    tries = [_tries(drawings) for drawings in people[:teaching]]
    own = _evenly([first for first, _ in tries], MOST_TRAINED_ON)
    known = {entry.label for entry in own}

    def test(groups: Sequence[Sequence[Entry]]) -> list[Entry]:
        """Only of what was taught: any method would miss the rest, whoever wrote it."""
        fair = [[entry for entry in group if entry.label in known] for group in groups]
        return _evenly(fair, _MOST_TESTED_ON)

    return Parts(own, test([later for _, later in tries]), test(people[teaching:]))


def _tries(drawings: Sequence[Entry]) -> tuple[list[Entry], list[Entry]]:
    """One person's first try at each label, and their later ones."""
    firsts: dict[str, Entry] = {}
    later = [entry for entry in drawings if firsts.setdefault(entry.label, entry) is not entry]
    return list(firsts.values()), later


def _what_is_missing(people: Sequence[Sequence[Entry]]) -> str:
    needs = []
    if not any(len(first) > 1 and later for first, later in map(_tries, people)):
        keenest = max(people, key=len, default=[])
        more = max(1, GROUP + 1 - len(keenest))
        who = f"Participant {keenest[0].writer}" if keenest else "Someone"
        needs.append(
            f"{who} must send {more} {'more ' * bool(keenest)}drawing{'s' * (more > 1)}, "
            "so that there is a second try to test on."
        )
    if len(people) < 2:
        needs.append("A second person must send a drawing too, to be the stranger.")
    return " ".join(needs) or (
        "No two people have drawn the same thing. Someone must keep sending until they have."
    )


def _evenly(groups: Sequence[Sequence[Entry]], most: int) -> list[Entry]:
    """One from each group in turn, so that no keen drawer crowds out the rest."""
    return list(islice(filter(None, chain.from_iterable(zip_longest(*groups))), most))


def _samples(entries: Sequence[Entry], alphabet: Alphabet) -> Samples:
    glyphs = [prepare_glyph(entry.sketch.picture(), alphabet) for entry in entries]
    return Samples.of(glyphs, [alphabet.labels.index(entry.label) for entry in entries], "class")
