"""The experiments' results. Each conclusion is worded from the numbers, whichever way they fall."""

import numpy as np
import streamlit as st

from devcore.methods import METHODS
from devcore.paths import SHIPPED_MODELS
from devcore.studies.experiments import SEEDS, Experiment, load_experiments
from ui.compare.scoreboard import collection_title, meter
from ui.figures.words import percent
from ui.visit.visitor import Visitor
from ui.widgets.basics import table
from ui.widgets.step import step


def show_findings(visitor: Visitor) -> None:
    found = load_experiments(SHIPPED_MODELS / visitor.alphabet.id)
    transfer = _transfer_finding(found["transfer"])
    if visitor.alphabet.has_letters:
        transfer += " Part of the loss is missing classes: CMATERdb has no letters, DHCD no vowels."
    questions = (
        (
            "Does halftoning beat binary?",
            "halftone",
            paired_finding(found["halftone"], "halftone", "binary"),
        ),
        (
            "Does noise training help the grid?",
            "grid-noise",
            paired_finding(found["grid-noise"], "noise training", "clean training"),
        ),
        (
            "Does combining beat chain code alone?",
            "combining",
            paired_finding(found["combining"], "combined", "chain code"),
        ),
        ("Do terminal points survive rotation?", "rotation", _rotation_finding(found["rotation"])),
        ("What is lost on another collection?", "transfer", transfer),
    )
    for question, name, finding in questions:
        experiment = found[name]
        _, right = step(question, finding)
        corner = "Trained on ↓, tested on →" if name == "transfer" else ""
        rows = [
            [_title(contender), *map(meter, experiment.mean(contender))]
            for contender in experiment.accuracies
        ]
        with right:
            table([corner, *map(collection_title, experiment.conditions)], rows, question)
    st.caption(
        f"Each figure is measured on {found['halftone'].test_samples:,} test glyphs, drawn "
        "equally from the collections. The first three experiments train both sides on the same "
        f"glyphs with {SEEDS} seeds; ± is the 95% interval of the paired difference over those "
        "seeds. They train on a part of the data, so their figures differ from the shipped "
        "models’. `devcore experiments` makes them again."
    )


def paired_finding(experiment: Experiment, contender: str, other: str) -> str:
    lines = []
    for condition, gain, margin in zip(
        experiment.conditions, *experiment.advantage(contender, other), strict=True
    ):
        answer = (
            "Yes"
            if gain > margin
            else "No, it is worse"
            if gain < -margin
            else "No clear difference"
        )
        lines.append(
            f"- {condition.capitalize()}: **{answer}** ({100 * gain:+.1f} ± {100 * margin:.1f} "
            "points)"
        )
    return "\n".join(lines)


def _rotation_finding(experiment: Experiment) -> str:
    terminals, cnn = experiment.mean("terminals"), experiment.mean("cnn")
    holding = np.cumprod(terminals > terminals[0] - 0.05).sum()
    limit = (
        f"up to {experiment.conditions[holding - 1]}"
        if holding > 1
        else "at no angle that we tried"
    )
    return (
        f"They stay within 5 points of upright **{limit}**. At {experiment.conditions[-1]} they "
        f"fall from {percent(terminals[0])} to {percent(terminals[-1])}; the CNN, which trained "
        f"on tilted glyphs, gets {percent(cnn[-1])}."
    )


def _transfer_finding(experiment: Experiment) -> str:
    names = [name for name in experiment.conditions if name in experiment.accuracies]
    grid = np.array(
        [experiment.mean(name)[[experiment.conditions.index(n) for n in names]] for name in names]
    )
    home, away = grid.diagonal().mean(), grid[~np.eye(len(names), dtype=bool)].mean()
    return (
        f"Shadow + chain code, trained on one collection, reads {percent(home)} of that "
        f"collection and {percent(away)} of the others: **{100 * (home - away):.0f} points are "
        f"lost**. Trained on all, it reads {percent(experiment.mean('pooled').mean())}."
    )


def _title(contender: str) -> str:
    return METHODS[contender].title if contender in METHODS else collection_title(contender)
