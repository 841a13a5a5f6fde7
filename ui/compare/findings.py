"""The experiments' results. Each conclusion is worded from the numbers, whichever way they fall."""

from collections.abc import Callable
from functools import partial

import numpy as np

from devcore.alphabets import Alphabet
from devcore.methods import METHODS
from devcore.studies.experiments import Experiment
from devcore.studies.experiments.segments import NOISE, PALE_INK
from ui.compare.sections import collection_title, finding, saved_experiments
from ui.figures.tables import meter, table_markup
from ui.figures.words import counted, percent
from ui.visit.visitor import Visitor
from ui.widgets.basics import html, notice

_SLIGHT = 2  # points; a smaller gain is real but would not be noticed
_HOLDING = 5  # points that a method may lose and still be said to survive


def show_findings(visitor: Visitor) -> None:
    found = saved_experiments(visitor.alphabet)
    sections = []
    for name, (question, setting, conclude) in _questions(visitor.alphabet).items():
        if experiment := found.get(name):
            words = f"<p>{setting}</p>{conclude(experiment)}{_size(experiment)}"
            sections.append(finding(question, words, _table(name, experiment, question)))
    if not sections:
        notice("No experiment has been run for this alphabet yet. `devcore experiments` runs them.")
        return
    left_out = "".join(note for name, note in _IF_MISSING.items() if name not in found)
    html(
        f'{"".join(sections)}<p class="small-print">Test glyphs are drawn equally from the '
        "collections. Within a run, rivals train on the same glyphs; “likely” is the 95% interval "
        "of their difference over the runs. They train on a part of the data, so their figures "
        f"differ from the shipped models’. {left_out}<code>devcore experiments</code> reruns them."
        "</p>"
    )


def _size(experiment: Experiment) -> str:
    runs, glyphs = counted(experiment.runs, "run"), counted(experiment.test_samples, "test glyph")
    return f'<p class="small-print">{runs}, {glyphs}.</p>'


def paired_finding(experiment: Experiment, contender: str, other: str) -> str:
    answers = map(_paired_answer, *experiment.advantage(contender, other))
    if len(experiment.conditions) == 1:
        return f"<p>{next(answers)}</p>"
    items = (
        f"<li>{condition.capitalize()}: {answer}</li>"
        for condition, answer in zip(experiment.conditions, answers, strict=True)
    )
    return f"<ul>{''.join(items)}</ul>"


def _paired_answer(gain: float, margin: float) -> str:
    """Judged on the figures as they are printed, so that words and numbers never disagree."""
    low, points, high = (round(100 * each, 1) for each in (gain - margin, gain, gain + margin))
    if low <= 0 <= high:
        return f"<b>No clear difference</b> (likely between {low:+.1f} and {high:+.1f} points)."
    word = "No, it is worse" if points < 0 else "Yes" if points >= _SLIGHT else "Yes, slightly"
    least, most = sorted((abs(low), abs(high)))
    return f"<b>{word}</b>, by {abs(points):.1f} points (likely {least:.1f} to {most:.1f})."


_IF_MISSING = {
    "raw-halftone": "Halftoning on raw grey is tested on Devanagari numerals, as in its paper. ",
    "transfer": "With one collection, the loss on another cannot be measured. ",
    "rotation": "Rotation has not been measured for the present models. ",
}


def _questions(alphabet: Alphabet) -> dict[str, tuple[str, str, Callable[[Experiment], str]]]:
    """By experiment: the question, how it was put, and what words its answer."""

    def beats(contender: str, other: str) -> Callable[[Experiment], str]:
        return partial(paired_finding, contender=contender, other=other)

    missing_classes = " Part of the loss is missing classes: not all have letters or vowels."
    return {
        "halftone": (
            "Does halftoning beat binary, as this app runs them?",
            "Our preparation evens out the ink first, which leaves halftoning little to do.",
            beats("halftone", "binary"),
        ),
        "raw-halftone": (
            "Does it beat a fixed threshold on raw grey?",
            "This is the paper’s own comparison. We give each glyph back the darkness of its scan; "
            f"or make it {PALE_INK[0]:.0%} to {PALE_INK[1]:.0%} dark, so that a cut at 50% loses "
            f"some whole; or add noise of {NOISE:.0%}. The last row cuts each picture at a level "
            "that suits it (Otsu’s).",
            beats("error diffusion", "fixed threshold"),
        ),
        "counts": (
            "Do the 16 bits throw much away?",
            "We tell the same network how much ink each segment caught, not only whether it lit.",
            beats("16 counts", "16 bits"),
        ),
        "grid-noise": (
            "Does noise training help the grid?",
            "The paper trains on noisy bits as well as clean ones.",
            beats("noise training", "clean training"),
        ),
        "combining": (
            "Does combining beat chain code alone?",
            "The paper adds the shadow network’s vote to the chain code’s.",
            beats("combined", "chain code"),
        ),
        "rotation": (
            "Do terminal points survive rotation?",
            "The paper says that turned digits are read well.",
            _rotation_finding,
        ),
        "transfer": (
            "What is lost on another collection?",
            "Each collection has its own writers and styles."
            + missing_classes * alphabet.has_letters,
            _transfer_finding,
        ),
    }


def _rotation_finding(experiment: Experiment) -> str:
    terminals, cnn = experiment.mean("terminals"), experiment.mean("cnn")
    holding = np.cumprod(terminals > terminals[0] - _HOLDING / 100).sum()
    limit = (
        f"up to {experiment.conditions[holding - 1]}"
        if holding > 1
        else "at no angle that we tried"
    )
    return (
        f"<p>They stay within {_HOLDING} points of upright <b>{limit}</b>. At "
        f"{experiment.conditions[-1]} they fall from {percent(terminals[0], 1)} to "
        f"{percent(terminals[-1], 1)}; the CNN, which trained on tilted glyphs, gets "
        f"{percent(cnn[-1], 1)}.</p>"
    )


def _transfer_finding(experiment: Experiment) -> str:
    names = [name for name in experiment.conditions if name in experiment.accuracies]
    if len(names) < 2:
        return f"<p>{_IF_MISSING['transfer']}</p>"
    columns = [experiment.conditions.index(name) for name in names]
    grid = np.array([experiment.mean(name)[columns] for name in names])
    is_home = np.eye(len(names), dtype=bool)
    home, away = (round(float(grid[cells].mean()), 3) for cells in (is_home, ~is_home))
    pooled = experiment.mean("pooled").mean()
    return (
        "<p>These are means over the table. Shadow + chain code, trained on one collection, reads "
        f"{percent(home, 1)} of that collection and {percent(away, 1)} of the others: "
        f"<b>{100 * (home - away):.1f} points are lost</b>. Trained on all, it reads "
        f"{percent(pooled, 1)}.</p>"
    )


def _table(name: str, experiment: Experiment, question: str) -> str:
    corner = "Trained on ↓, tested on →" if name == "transfer" else ""
    rows = [
        [METHODS[each].title if each in METHODS else collection_title(each)]
        + [meter(share) for share in experiment.mean(each)]
        for each in experiment.accuracies
    ]
    return table_markup([corner, *map(collection_title, experiment.conditions)], rows, question)
