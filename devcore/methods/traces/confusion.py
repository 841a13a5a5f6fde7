"""Two glyphs of different labels to which a method gives one answer, found by trying it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from devcore.data.samples import Samples
from devcore.methods.base import Method, Verdict
from devcore.methods.cnn import CnnEvidence
from devcore.methods.dct import DctEvidence
from devcore.methods.terminal_measures import measurements
from devcore.methods.terminals import TerminalsEvidence
from devcore.methods.traces.network import network_inputs
from devcore.methods.traces.practice import Practice

_TURNS = (20, -20, 35, -35, 50, -50, 70, -70, 90, -90, 180)  # degrees, the slightest first


class Trial(NamedTuple):
    label: str  # what it is
    verdict: Verdict


@dataclass(frozen=True, eq=False)
class Confusion:
    right: Trial
    wrong: Trial  # of another label, yet given the same answer
    turn: int  # by how many degrees `wrong` was turned clockwise, if at all


def find_confusion(method: Method, judge: Method | None, practice: Practice) -> Confusion | None:
    """The pair with the closest features, among glyphs that the `judge` can read surely.

    Where the method errs on none of those, it is given glyphs that are turned further and further.
    """
    trials = _trials(method, practice.varied)
    rights = [trial for trial in trials if trial.verdict.label == trial.label]
    misread = np.flatnonzero([_is_wrong(trial) for trial in trials])
    wrongs = [trials[index] for index in misread]
    if judge:
        wrongs = _plainly_wrong(wrongs, _trials(judge, practice.varied.take(misread)))
    if found := _closest(rights, wrongs, 0):
        return found
    upright = [t for t in _trials(method, practice.turned(0)) if t.verdict.label == t.label]
    known = {trial.label for trial in upright}
    for turn in _TURNS:
        turned = _trials(method, practice.turned(turn))
        if found := _closest(
            upright, [t for t in turned if _is_wrong(t) and t.label in known], turn
        ):
            return found
    return None


def features(verdict: Verdict) -> np.ndarray:
    """All that the method kept of the glyph, as one row."""
    match evidence := verdict.evidence:
        case TerminalsEvidence():
            return np.array(list(measurements(evidence.skeleton).values()))
        case DctEvidence():
            return evidence.vector.ravel().astype(float)
        case CnnEvidence():
            return evidence.image.ravel()
    return np.concatenate(list(network_inputs(verdict).values()))


def _trials(method: Method, samples: Samples) -> list[Trial]:
    verdicts = method.classify(samples.glyphs) if len(samples) else []
    return [
        Trial(method.alphabet.labels[index], verdict)
        for index, verdict in zip(samples.classes, verdicts, strict=True)
    ]


def _is_wrong(trial: Trial) -> bool:
    """A doubted answer is no confusion: the method has said that it cannot tell."""
    return trial.verdict.sure and trial.verdict.label != trial.label


def _plainly_wrong(wrongs: list[Trial], judged: list[Trial]) -> list[Trial]:
    """Look-alikes teach little, so keep the answers that the judge finds most far-fetched."""
    chances = [
        (dict(view.verdict.ranking)[wrong.verdict.ranking[0][0]], wrong)
        for wrong, view in zip(wrongs, judged, strict=True)
        if view.verdict.sure and view.verdict.label == wrong.label
    ]
    chances.sort(key=lambda each: each[0])
    return [wrong for _, wrong in chances[: math.ceil(len(chances) / 2)]]


def _closest(rights: list[Trial], wrongs: list[Trial], turn: int) -> Confusion | None:
    pairs = (
        Confusion(right, wrong, turn)
        for wrong in wrongs
        for right in rights
        if right.label == wrong.verdict.label
    )

    def distance(pair: Confusion) -> float:
        return float(np.linalg.norm(features(pair.right.verdict) - features(pair.wrong.verdict)))

    return min(pairs, key=distance, default=None)
