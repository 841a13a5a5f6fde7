"""Accuracy against the number of writers, with the paper's claim marked."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias, TypeVar

import numpy as np

from devcore.studies.experiments import Experiment
from devcore.studies.experiments.writers import NEW_PEOPLE, OWN, SAME_PEOPLE
from ui.figures.svg import curve, dot, figure, label, lines
from ui.figures.words import percent

SERIES = {
    OWN: ("the samples it learnt from", "green"),
    SAME_PEOPLE: ("other samples, same people", "purple"),
    NEW_PEOPLE: ("new people", "blue"),
}
_LEFT, _RIGHT, _TOP, _BOTTOM = 34, 262, 10, 150
_LINE_HEIGHT = 11
Note: TypeAlias = tuple[float, str, str]  # height, words and colour
Share = TypeVar("Share", float, np.ndarray)


def writers_curve(
    experiment: Experiment, claims: Mapping[str, float], quoted: Sequence[int]
) -> str:
    """Only the points at the places `quoted` get figures: those that the text beside it gives."""
    writers = np.log([int(count) for count in experiment.conditions])
    across = _LEFT + 10 + (_RIGHT - _LEFT - 10) * writers / writers.max()
    bands = lines([(x, _TOP - 6, x, _BOTTOM + 30) for x in across[list(quoted)]], "quoted", 26)
    parts = [bands, *_axes(across, experiment)]
    # What is written beside each place. The claims stand beside the last.
    notes: dict[int, list[Note]] = {place: [] for place in (*quoted, len(across) - 1)}
    for name, share in claims.items():
        line = lines([(_LEFT, _height(share), _RIGHT, _height(share))], "orange", 1.2)
        parts.append(f'<g stroke-dasharray="4 3">{line}</g>')
        notes[len(across) - 1].append((_height(share), f"{name} {100 * share:g}%", "orange"))
    for whom, (_, colour) in SERIES.items():
        runs, means = np.array(experiment.accuracies[whom]), experiment.mean(whom)
        places = list(zip(across, _height(means), strict=True))
        spans = zip(across, _height(runs.min(0)), across, _height(runs.max(0)), strict=True)
        parts += [lines(spans, f"{colour} soft", 4), curve(places, colour, 1.8)]
        parts += [dot(x, y, 2.4, colour) for x, y in places]
        for place in quoted:
            notes[place].append((places[place][1], percent(means[place], 1), colour))
    for place, column in notes.items():
        parts += _stacked(across[place] + 6, column)
    spoken = "; ".join(
        f"on {title}: {', '.join(percent(share, 1) for share in experiment.mean(whom))}"
        for whom, (title, _) in SERIES.items()
    )
    alt = f"Accuracy with {', '.join(experiment.conditions)} writers; {spoken}"
    key = " ".join(
        f'<span class="key {colour}">● {title}</span>' for title, colour in SERIES.values()
    )
    plot = figure(336, 182, alt, *parts)
    return f'<figure class="curve">{plot}<figcaption>Tested on {key}</figcaption></figure>'


def _stacked(x: float, notes: list[Note]) -> Iterator[str]:
    lowest = -np.inf
    for height, words, colour in sorted(notes):
        lowest = max(height, lowest + _LINE_HEIGHT)
        yield label(x, lowest, words, 10, "start", f"{colour} strong")


def _axes(across: np.ndarray, experiment: Experiment) -> list[str]:
    shares = np.linspace(0, 1, 5)
    parts = [lines([(_LEFT, y, _RIGHT, y) for y in _height(shares)], "guide", 0.3)]
    parts += [label(_LEFT - 5, _height(share), f"{share:.0%}", 9, "end") for share in shares]
    for x, writers, samples in zip(
        across, experiment.conditions, experiment.train_samples, strict=True
    ):
        parts += [label(x, 162, writers, 10), label(x, 174, f"{samples:,}", 8.5, style="guide")]
    return [
        *parts,
        label(_RIGHT + 16, 162, "writers", 10, "start"),
        label(_RIGHT + 16, 174, "samples", 8.5, "start", "guide"),
    ]


def _height(share: Share) -> Share:
    return _BOTTOM - (_BOTTOM - _TOP) * share
