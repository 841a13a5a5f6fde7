"""What every method has in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, Self, TypeAlias

import numpy as np

from devcore.alphabets import Alphabet
from devcore.data.samples import Samples, TrainingData
from devcore.imaging.glyph import SIZE, Glyph
from devcore.progress import SILENT, Progress

Arrays: TypeAlias = dict[str, np.ndarray]
MAJORITY = 0.5  # a paper's method is sure of a class that outweighs all else
_BATCH = 256


@dataclass(frozen=True, eq=False)
class Verdict:
    """One method's answer for one glyph."""

    method: str
    label: str | None  # None where no rule fits
    confidence: float | None  # None where the method has no probability
    ranking: tuple[tuple[str, float], ...]  # labels with the method's own scores, best first
    evidence: Any = field(repr=False)  # what the classifier saw; each method has its own type
    doubt: str | None = None  # why the answer is not to be trusted

    @property
    def sure(self) -> bool:
        return self.doubt is None


@dataclass(frozen=True)
class Settings:
    """Training settings. None leaves a value as the method's paper has it."""

    seed: int = 0
    learning_rate: float | None = None
    momentum: float | None = None
    hidden: int | None = None  # units in the first hidden layer


class Method(ABC):
    """A trained method: an alphabet and named arrays, and nothing else."""

    id: ClassVar[str]
    title: ClassVar[str]

    def __init__(self, alphabet: Alphabet, arrays: Arrays) -> None:
        self.alphabet = alphabet
        self.arrays = arrays

    @classmethod
    @abstractmethod
    def fit(cls, data: TrainingData, settings: Settings, progress: Progress) -> Self: ...

    @abstractmethod
    def classify(self, glyphs: Sequence[Glyph]) -> list[Verdict]:
        """A verdict for each of one or more glyphs."""

    def recipe(self, settings: Settings) -> dict[str, Any]:
        """The settings that it was trained with, for the model's record."""
        return {}

    def check(self) -> None:
        """Raise if the arrays do not make a working method; they may come from any file."""
        (verdict,) = self.classify([Glyph(np.tri(SIZE, dtype=np.uint8) * 255)])
        if verdict.confidence is not None and not 0 <= verdict.confidence <= 1:
            raise ValueError("the confidence is not a probability")
        if self.arrays and len(verdict.ranking) != len(self.alphabet.labels):
            raise ValueError("the classes are not the alphabet's")

    def predict(self, glyphs: Sequence[Glyph]) -> np.ndarray:
        """Class indices for any number of glyphs; -1 where the method gives no answer."""
        indices: dict[str | None, int] = {label: i for i, label in enumerate(self.alphabet.labels)}
        verdicts = (v for batch in batches(glyphs) for v in self.classify(batch))
        return np.array([indices.get(verdict.label, -1) for verdict in verdicts], dtype=int)

    def accuracy(self, samples: Samples) -> float:
        return float(np.mean(self.predict(samples.glyphs) == samples.classes))

    def _ranked(
        self, scores: np.ndarray, *, lowest_first: bool = False
    ) -> tuple[tuple[str, float], ...]:
        order = np.argsort(scores if lowest_first else -scores, kind="stable").tolist()
        labels, values = self.alphabet.labels, scores.tolist()
        return tuple((labels[index], values[index]) for index in order)


def extract(
    features: Callable[[Sequence[Glyph]], np.ndarray], samples: Samples, progress: Progress = SILENT
) -> np.ndarray:
    """A row of features per sample, worked out a batch at a time to bound memory."""
    parts, rows = batches(samples.glyphs), []
    for batch in parts:
        rows.append(features(batch))
        progress.update("Extracting features", len(rows), len(parts))
    return np.concatenate(rows)


def batches(glyphs: Sequence[Glyph]) -> list[Sequence[Glyph]]:
    return [glyphs[start : start + _BATCH] for start in range(0, len(glyphs), _BATCH)]
