"""Labelled glyphs, and how they are split and weighted for training."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from devcore.alphabets import Alphabet
from devcore.errors import DataError
from devcore.imaging.glyph import Glyph

FEWEST_PER_CLASS = 3


@dataclass(frozen=True, eq=False)
class Samples:
    glyphs: Sequence[Glyph]
    classes: np.ndarray  # indices into the alphabet
    collections: np.ndarray  # the name of the collection that each came from
    writers: Sequence[str] = ()  # who wrote each, "" where unknown; or empty, if nobody is known

    def __post_init__(self) -> None:
        if len(self.writers) == 0:
            object.__setattr__(self, "writers", [""] * len(self))

    @classmethod
    def of(
        cls,
        glyphs: Sequence[Glyph],
        classes: Sequence[int],
        collection: str,
        writers: Sequence[str] = (),
    ) -> "Samples":
        return cls(glyphs, np.array(classes, dtype=int), np.full(len(glyphs), collection), writers)

    @classmethod
    def pooled(cls, parts: Sequence["Samples"]) -> "Samples":
        return cls(
            [glyph for part in parts for glyph in part.glyphs],
            np.concatenate([part.classes for part in parts]),
            np.concatenate([part.collections for part in parts]),
            [writer for part in parts for writer in part.writers],
        )

    def __len__(self) -> int:
        return len(self.glyphs)

    def take(self, indices: np.ndarray) -> "Samples":
        glyphs, writers = [self.glyphs[i] for i in indices], [self.writers[i] for i in indices]
        return Samples(glyphs, self.classes[indices], self.collections[indices], writers)

    def weights(self) -> np.ndarray:
        """Shares summing to 1: equal for each class, and by the root of a collection's size."""
        _, cells, sizes = np.unique(self._cells(), return_inverse=True, return_counts=True)
        weights = sizes[cells] ** -0.5
        weights /= np.bincount(self.classes, weights)[self.classes]
        return weights / weights.sum()

    def split(self, share: float, rng: np.random.Generator) -> tuple["Samples", "Samples"]:
        """The samples without, and then only, `share` of each class of each collection."""
        cells = self._cells()
        held = np.zeros(len(self), dtype=bool)
        for cell in np.unique(cells):
            members = rng.permutation(np.flatnonzero(cells == cell))
            held[members[: round(share * len(members))]] = True
        for index in np.setdiff1d(self.classes, self.classes[held]):
            held[rng.choice(np.flatnonzero(self.classes == index))] = True
        return self.take(np.flatnonzero(~held)), self.take(np.flatnonzero(held))

    def split_by_writer(
        self, share: float, rng: np.random.Generator
    ) -> tuple["Samples", "Samples"]:
        """The samples without, and then only, those by `share` of the known writers.

        A writer stays if some class would be left without samples, so none may be held out.
        """
        writers = np.array(self.writers, dtype=str)
        known = np.unique(writers[writers != ""])
        wanted = max(1, round(share * len(known)))
        held = np.zeros(len(self), dtype=bool)
        for writer in rng.permutation(known):
            tried = held | (writers == writer)
            if wanted and np.isin(self.classes[tried], self.classes[~tried]).all():
                held, wanted = tried, wanted - 1
        return self.take(np.flatnonzero(~held)), self.take(np.flatnonzero(held))

    def _cells(self) -> np.ndarray:
        collections = np.unique(self.collections, return_inverse=True)[1]
        return collections * (self.classes.max() + 1) + self.classes


@dataclass(frozen=True, eq=False)
class TrainingData:
    alphabet: Alphabet
    train: Samples
    validation: Samples
    outsiders: Sequence[Glyph] = field(default=())  # real glyphs of other alphabets
    in_between: Sequence[Glyph] = field(default=())  # real glyphs that could be either of two

    @classmethod
    def cut_from(cls, samples: Samples, alphabet: Alphabet, *, seed: int) -> "TrainingData":
        _check_enough(samples, alphabet)
        share = 0.06 if len(samples) > 5000 else 0.25
        return cls(alphabet, *_held_out(samples, share, np.random.default_rng(seed)))


def _held_out(samples: Samples, share: float, rng: np.random.Generator) -> tuple[Samples, Samples]:
    """Whole writers where they are known and some can be spared; single images elsewhere."""
    is_known = np.array(samples.writers, dtype=str) != ""
    kept, held = samples.take(np.flatnonzero(is_known)).split_by_writer(share, rng)
    if not len(held):
        return samples.split(share, rng)
    if is_known.all():
        return kept, held
    others_kept, others_held = samples.take(np.flatnonzero(~is_known)).split(share, rng)
    return Samples.pooled([kept, others_kept]), Samples.pooled([held, others_held])


def _check_enough(samples: Samples, alphabet: Alphabet) -> None:
    counts = np.bincount(samples.classes, minlength=len(alphabet.labels))
    rare = [
        f"{alphabet.labels[i]} has {n}" for i, n in enumerate(counts) if 0 < n < FEWEST_PER_CLASS
    ]
    if rare or np.count_nonzero(counts) < 2:
        found = ", ".join(rare) or f"there are samples of {np.count_nonzero(counts)}"
        raise DataError(
            f"Too few samples: training needs at least 2 classes, each with {FEWEST_PER_CLASS} "
            f"samples or more; {found}."
        )
