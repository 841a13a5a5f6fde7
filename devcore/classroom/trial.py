"""Train a paper's method on the room, and score it three ways: the lesson behind a "100%"."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from typing import NamedTuple

import numpy as np

from devcore.alphabets import Alphabet
from devcore.classroom.limits import ClassError
from devcore.classroom.records import Entry
from devcore.classroom.tally import Score
from devcore.data.samples import Samples, TrainingData
from devcore.imaging.glyph import prepare_glyph
from devcore.methods import get_method
from devcore.methods.base import Settings
from devcore.progress import SILENT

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
    method = get_method(method_id).fit(data, Settings(seed), SILENT)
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
    by_writer = defaultdict(list)
    for entry in entries:
        by_writer[entry.writer].append(entry)
    people = [by_writer[writer] for writer in rng.permutation(sorted(by_writer))]
    people.sort(key=_has_no_repeat)  # a second try is the fairest "other sample" by the same hand
    teaching = min(MOST_TEACHING, len(people) // 2)
    halves = [_halves(drawings) for drawings in people[:teaching]]
    own = _evenly([taught for taught, _ in halves], MOST_TRAINED_ON)
    known = {entry.label for entry in own}

    def test(groups: Sequence[Sequence[Entry]]) -> list[Entry]:
        """Only of what was taught: any method would miss the rest, whoever wrote it."""
        fair = [[entry for entry in group if entry.label in known] for group in groups]
        return _evenly(fair, _MOST_TESTED_ON)

    parts = Parts(own, test([held for _, held in halves]), test(people[teaching:]))
    if len(known) < 2 or not all(parts):
        raise ClassError(
            "There are too few drawings to train on. It takes two people at least, and is best "
            "when each has drawn everything twice."
        )
    return parts


def _has_no_repeat(drawings: Sequence[Entry]) -> bool:
    return len({entry.label for entry in drawings}) == len(drawings)


def _halves(drawings: Sequence[Entry]) -> tuple[list[Entry], list[Entry]]:
    """One person's first try at each label, and their later ones; failing those, their last."""
    firsts: dict[str, Entry] = {}
    later = [entry for entry in drawings if firsts.setdefault(entry.label, entry) is not entry]
    taught = list(firsts.values())
    return (taught, later) if later else (taught[:-1], taught[-1:])


def _evenly(groups: Sequence[Sequence[Entry]], most: int) -> list[Entry]:
    """One from each group in turn, so that no keen drawer crowds out the rest."""
    return list(islice(filter(None, chain.from_iterable(zip_longest(*groups))), most))


def _samples(entries: Sequence[Entry], alphabet: Alphabet) -> Samples:
    glyphs = [prepare_glyph(entry.sketch.picture(), alphabet) for entry in entries]
    return Samples.of(glyphs, [alphabet.labels.index(entry.label) for entry in entries], "class")
