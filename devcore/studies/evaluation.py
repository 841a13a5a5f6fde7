"""Measuring a model, and `scores.json`, from which the app takes every accuracy it shows."""

import json
import math
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from devcore.alphabets import Alphabet
from devcore.data.datasets import Collection
from devcore.data.samples import Samples
from devcore.errors import ModelError
from devcore.files.writing import json_bytes, write_whole
from devcore.methods.base import Method, batches
from devcore.model import Model, saved_checksums
from devcore.progress import SILENT, Progress

SCORES = "scores.json"
NO_ANSWER = "none"  # no rule fitted, or the image gave no glyph; either counts as an error
_SPREAD = 250  # samples; enough to tell most from few


@dataclass(frozen=True)
class Score:
    """One method on one collection."""

    confusion: dict[str, dict[str, int]]  # true label -> answer -> count
    unsure: int
    sure_wrong: int | None = None  # wrong answers marked sure; older files did not count them

    @cached_property
    def count(self) -> int:
        return sum(sum(answers.values()) for answers in self.confusion.values())

    @cached_property
    def correct(self) -> int:
        return sum(answers.get(label, 0) for label, answers in self.confusion.items())

    @property
    def accuracy(self) -> float:
        return self.correct / self.count

    @property
    def interval(self) -> tuple[float, float]:
        return wilson_interval(self.correct, self.count)


@dataclass(frozen=True)
class Report:
    """One method on every collection."""

    scores: dict[str, Score]
    sha256: str  # of the file that was measured
    size: int  # its bytes
    milliseconds: float  # per prepared glyph, in batches

    @cached_property
    def accuracy(self) -> float:
        """The mean over collections, so that the largest does not drown the others."""
        return sum(score.accuracy for score in self.scores.values()) / len(self.scores)

    @property
    def sure_wrong_share(self) -> float | None:
        """The share of images answered wrongly and surely: the mean over collections."""
        scores = self.scores.values()
        shares = [s.sure_wrong / s.count for s in scores if s.sure_wrong is not None]
        return sum(shares) / len(shares) if len(shares) == len(scores) else None


def no_answer(alphabet: Alphabet) -> str:
    """What stands for no answer in a confusion table, where a user's label may be "none" too."""
    name = NO_ANSWER
    while name in alphabet.labels:
        name = f"({name})"
    return name


def wilson_interval(correct: int, count: int) -> tuple[float, float]:
    """The 95% interval of a share.

    >>> [round(end, 3) for end in wilson_interval(100, 100)]
    [0.963, 1.0]
    """
    z = 1.96
    centre = (correct + z * z / 2) / (count + z * z)
    half = z * math.sqrt(correct * (count - correct) / count + z * z / 4) / (count + z * z)
    return max(0.0, centre - half), min(1.0, centre + half)


def evaluate_model(
    model: Model, collections: Sequence[Collection], progress: Progress = SILENT
) -> dict[str, Report]:
    glyphs = sum(len(collection.samples) for collection in collections)
    reports = {}
    for method_id, method in model.methods.items():
        start = time.thread_time()
        scores = {
            collection.name: _score(method, collection, progress) for collection in collections
        }
        milliseconds = round(1000 * (time.thread_time() - start) / glyphs, 3)
        record = model.records[method_id]
        reports[method_id] = Report(scores, record["sha256"], record.get("bytes", 0), milliseconds)
    return reports


def familiar_share(judge: Method, samples: Samples) -> float:
    """How much of a spread of the samples a CNN reads, surely, as they are labelled."""
    if not len(samples):
        return 1.0
    spread = samples.take(np.arange(0, len(samples), 1 + len(samples) // _SPREAD))
    pairs = zip(judge.classify(spread.glyphs), spread.classes, strict=True)
    return sum(v.sure and v.label == judge.alphabet.labels[i] for v, i in pairs) / len(spread)


def reports_to_json(reports: dict[str, Report]) -> dict[str, Any]:
    methods = {
        method_id: {
            "accuracy": round(report.accuracy, 5),
            "sha256": report.sha256,
            "bytes": report.size,
            "milliseconds": report.milliseconds,
            "collections": {
                name: {
                    "accuracy": round(score.accuracy, 5),
                    "interval": [round(end, 5) for end in score.interval],
                    "count": score.count,
                    "correct": score.correct,
                    "unsure": score.unsure,
                    "confusion": score.confusion,
                    "sure_wrong": score.sure_wrong,
                }
                for name, score in report.scores.items()
            },
        }
        for method_id, report in reports.items()
    }
    return {"format": 1, "methods": methods}


def save_reports(reports: dict[str, Report], folder: Path) -> None:
    """Write `scores.json` in an alphabet's folder, keeping the other methods that are there."""
    path = folder / SCORES
    merged = reports_to_json((load_reports(folder) if path.exists() else {}) | reports)
    try:
        write_whole(path, json_bytes(merged))
    except OSError as error:
        raise ModelError(f"{path} cannot be written: {error.strerror}. It is unchanged.") from error


def load_reports(folder: Path) -> dict[str, Report]:
    """The saved reports, without any that measured other weights than the folder now holds."""
    reports, current = _read_reports(folder / SCORES), saved_checksums(folder)
    return {
        method_id: report
        for method_id, report in reports.items()
        if current is None or current.get(method_id) == report.sha256
    }


def _read_reports(path: Path) -> dict[str, Report]:
    try:
        return {
            method_id: Report(
                {
                    name: Score(s["confusion"], s["unsure"], s.get("sure_wrong"))
                    for name, s in each["collections"].items()
                },
                each["sha256"],
                each["bytes"],
                each["milliseconds"],
            )
            for method_id, each in json.loads(path.read_bytes())["methods"].items()
        }
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise ModelError(
            f"{path} is missing or damaged. Restore it, or delete it and run `devcore evaluate "
            "--save --models DIR`."
        ) from error


def _score(method: Method, collection: Collection, progress: Progress) -> Score:
    labels, samples = method.alphabet.labels, collection.samples
    nothing = no_answer(method.alphabet)
    answers: list[str] = []
    sure: list[bool] = []
    for batch in batches(samples.glyphs):
        verdicts = method.classify(batch)
        answers += [verdict.label or nothing for verdict in verdicts]
        sure += [verdict.sure for verdict in verdicts]
        progress.update(f"Measuring {method.id} on {collection.name}", len(answers), len(samples))
    pairs = Counter(zip(samples.classes.tolist(), answers, strict=True))
    pairs.update((index, nothing) for _, index in collection.unreadable)
    confusion: dict[str, dict[str, int]] = {}
    for (index, answer), count in sorted(pairs.items()):
        confusion.setdefault(labels[index], {})[answer] = count
    sure_wrong = sum(
        is_sure and answer not in (labels[index], nothing)
        for index, answer, is_sure in zip(samples.classes, answers, sure, strict=True)
    )
    return Score(confusion, sure.count(False), sure_wrong)
