"""Each paper rerun at its own small size, on more and more writers.

A method is scored three ways: on the samples it learnt from, on other samples by the same people,
and on people it never saw. This needs a collection that says who wrote what.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

import numpy as np

from devcore.alphabets import DEVANAGARI, DEVANAGARI_CHARACTERS, LATIN, Alphabet
from devcore.data.datasets import Collection
from devcore.data.samples import Samples, TrainingData
from devcore.methods.base import Method, Settings
from devcore.methods.dct import Dct
from devcore.methods.grid import Grid
from devcore.methods.segments import HalftoneSegments
from devcore.methods.shadow_chain import ShadowChain
from devcore.progress import SILENT, Progress
from devcore.studies.experiments.questions import each_network_and_both
from devcore.studies.experiments.results import Experiment

OWN, SAME_PEOPLE, NEW_PEOPLE = "own samples", "same people", "new people"
_MOST_TESTED = 500  # glyphs behind each score of each draw
_PAPERS_WEIGHTS = np.array([0.373, 0.626])  # of the shadow network, then of the chain code's
_CONSONANTS = range(10, 46)  # the shadow paper's 35 classes are not named; these are 36


@dataclass(frozen=True)
class Rerun:
    method: type[Method]
    alphabet: Alphabet
    sizes: tuple[tuple[int, int], ...]  # writers, and the samples taken from them in all
    draws: int
    classes: range = range(10)
    # The accuracy of each reader that the method holds, by the name of its experiment.
    score: Callable[[Method, Samples], dict[str, float]] = lambda m, s: {m.id: m.accuracy(s)}


_AS_PUBLISHED = (
    Rerun(Grid, DEVANAGARI, ((1, 10), (3, 30), (10, 100), (30, 300)), draws=10),
    Rerun(Dct, DEVANAGARI, ((1, 10), (3, 30), (10, 100), (40, 400)), draws=20),
    # This paper gives no count of samples or writers.
    Rerun(HalftoneSegments, DEVANAGARI, ((1, 50), (3, 150), (10, 500), (30, 1500)), draws=8),
    Rerun(
        ShadowChain,
        DEVANAGARI_CHARACTERS,
        ((1, 36), (3, 108), (10, 360), (30, 1084)),
        draws=6,
        classes=_CONSONANTS,
        score=lambda method, samples: each_network_and_both(method, samples, _PAPERS_WEIGHTS),
    ),
)
# No paper studied Latin, but an audience that writes it can judge the result for itself.
_ON_LATIN = (replace(each, alphabet=LATIN, classes=range(10)) for each in _AS_PUBLISHED)
RERUNS = (*_AS_PUBLISHED, *_ON_LATIN)


def rerun_papers(
    alphabet: Alphabet, train: Sequence[Collection], test: Sequence[Collection], progress: Progress
) -> dict[str, Experiment]:
    """The reruns that this alphabet has, on the collection that names the most writers."""
    found: dict[str, Experiment] = {}
    source = max(train, key=lambda collection: len(set(_signed(collection).writers)))
    held_out = [_signed(each) for each in test if each.name == source.name]
    for rerun in RERUNS:
        if rerun.alphabet == alphabet and held_out:
            pool, strangers = (_of(each, rerun.classes) for each in (_signed(source), *held_out))
            found |= _run(rerun, pool, strangers, progress)
    return {name: replace(each, collection=source.name) for name, each in found.items()}


def draw_samples(
    pool: Samples, writers: Sequence[str], count: int, rng: np.random.Generator
) -> tuple[Samples, Samples]:
    """Up to `count` samples by these writers, and their other samples.

    Each writer gives one of every class before any gives a second, and keeps about half.
    """
    theirs = rng.permutation(np.flatnonzero(np.isin(pool.writers, writers)))
    cells = [(pool.writers[index], pool.classes[index]) for index in theirs]
    sizes, seen, turns = Counter(cells), Counter[tuple[str, int]](), []
    for cell in cells:
        turns.append(seen[cell] if 2 * seen[cell] < sizes[cell] else np.inf)
        seen[cell] += 1
    order = theirs[np.argsort(turns, kind="stable")]
    count = min(count, int(np.isfinite(turns).sum()))
    return pool.take(order[:count]), pool.take(order[count:])


def _run(
    rerun: Rerun, pool: Samples, strangers: Samples, progress: Progress
) -> dict[str, Experiment]:
    everyone = _prolific(pool, len(rerun.classes))
    # Without a test split, the strangers are the writers who were not drawn.
    most = len(everyone) - (set(strangers.writers) <= set(everyone))
    sizes = {min(writers, most): samples for writers, samples in rerun.sizes}
    if most < 2 or not len(strangers):
        return {}
    scores: dict[str, dict[str, np.ndarray]] = {}  # reader -> whom -> (draw, size)
    taken = np.zeros((rerun.draws, len(sizes)))
    for draw in range(rerun.draws):
        rng = np.random.default_rng(draw)
        for place, (count, samples) in enumerate(sizes.items()):
            writers = rng.permutation(everyone)[:count].tolist()
            own, others = draw_samples(pool, writers, samples, rng)
            unseen = strangers.take(np.flatnonzero(~np.isin(strangers.writers, writers)))
            # No paper describes a validation set.
            data = TrainingData(rerun.alphabet, own, validation=own)
            method, taken[draw, place] = rerun.method.fit(data, Settings(draw), SILENT), len(own)
            for whom, tested in ((OWN, own), (SAME_PEOPLE, others), (NEW_PEOPLE, unseen)):
                some = tested.take(rng.permutation(len(tested))[:_MOST_TESTED])
                for reader, score in rerun.score(method, some).items():
                    table = scores.setdefault(reader, {}).setdefault(whom, np.zeros(taken.shape))
                    table[draw, place] = score
        progress.update(f"Rerunning {rerun.method.id}", draw + 1, rerun.draws)
    return {
        f"writers: {reader}": Experiment(
            [str(count) for count in sizes],
            {whom: table.round(4).tolist() for whom, table in tables.items()},
            min(len(strangers), _MOST_TESTED),
            taken.mean(axis=0).round().astype(int).tolist(),
        )
        for reader, tables in scores.items()
    }


def _signed(collection: Collection) -> Samples:
    """The samples whose writer is known: from the folders, or from a name like `writer012_03`."""
    samples = collection.samples
    named = [re.match(r"writer\d+", PurePosixPath(path).name) for path in collection.paths]
    writers = [
        known or (name[0] if name else "")
        for known, name in zip(samples.writers, named or [None] * len(samples), strict=True)
    ]
    return replace(samples, writers=writers).take(np.flatnonzero(np.array(writers, str) != ""))


def _of(samples: Samples, classes: range) -> Samples:
    return samples.take(np.flatnonzero(np.isin(samples.classes, classes)))


def _prolific(pool: Samples, classes: int) -> list[str]:
    """The writers who gave every class, and more besides to test on."""
    pairs = set(zip(pool.writers, pool.classes.tolist(), strict=True))
    covered, given = Counter(writer for writer, _ in pairs), Counter(pool.writers)
    return sorted(w for w in covered if covered[w] == classes and given[w] >= 2 * classes)
