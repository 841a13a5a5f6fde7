"""One button that trains a method on the room, and its three scores."""

from dataclasses import dataclass, field

import streamlit as st

from devcore.classroom.records import Visibility
from devcore.classroom.tally import Tally
from devcore.classroom.teacher import Teacher
from devcore.classroom.trial import Trial, run_trial, still_needed
from devcore.methods import METHODS
from devcore.methods.cnn import Cnn
from devcore.studies.training import prior_knowledge
from ui.classroom.access import refusal_shown
from ui.classroom.board import current_tally, show_board
from ui.classroom.markup import tile, with_value
from ui.classroom.wall import CLAIMS, interval_words, score_bar
from ui.figures.words import counted, percent
from ui.visit.visitor import Visitor
from ui.widgets.basics import bound_to

_TITLES = ("On its own samples", "On other samples by the same people", "On people it never saw")
_MISSES_SHOWN = 4


@dataclass
class _Training:
    method_id: str = "grid"
    runs: int = 0  # the seed: each press draws other people
    trials: dict[int, Trial] = field(default_factory=dict)  # by class


def show_training(visitor: Visitor, teacher: Teacher) -> None:
    training, tally = visitor.state(_Training), current_tally(teacher)
    info = tally.info
    with st.container(horizontal=True, vertical_alignment="center"):
        is_pressed = st.button("Train on this room", type="primary", icon=":material/school:")
        st.pills(
            "Method",
            [*CLAIMS, Cnn.id],
            format_func=lambda method_id: METHODS[method_id].title,
            required=True,
            label_visibility="collapsed",
            **bound_to(training, "method_id", "class-method"),
        )
        waiting = st.container(width="content")
    entries = [each for each in tally.entries.values() if each.visibility != Visibility.DROPPED]
    needed = still_needed(entries)
    with st.container(), refusal_shown():
        if is_pressed and not needed:
            with waiting, st.spinner("Training…"):
                trial = run_trial(entries, info.alphabet, training.method_id, training.runs)
            training.trials, training.runs = {info.id: trial}, training.runs + 1
    shown = None if needed else training.trials.get(info.id)
    show_board(_screen(shown, tally, needed), teacher, "trial")


def _screen(trial: Trial | None, tally: Tally, needed: str) -> str:
    if trial is None:
        title = "A method learns from some of you. How well will it do…"
        columns = [f'<h2>{each}</h2><p class="score unknown">?</p>' for each in _TITLES]
        moral = (
            f'<b class="needed">{needed}</b>' if needed else "Guess all three, then press Train."
        )
    else:
        note = (
            prior_knowledge(tally.info.alphabet)
            if trial.method_id == Cnn.id
            else f"Its paper claims {percent(CLAIMS[trial.method_id])}."
        )
        taught, labels = {each.label for each in trial.parts.own}, tally.info.alphabet.labels
        if len(taught) < len(labels):
            note = f"It had to tell only {len(taught)} of the {len(labels)} shapes apart. {note}"
        title = (
            f"{METHODS[trial.method_id].title}, trained on {len(trial.parts.own)} of your drawings"
            f"<small>{note}</small>"
        )
        columns = [_column(trial, index, tally) for index in range(len(_TITLES))]
        moral = _moral(trial)
    sections = "".join(f"<section>{column}</section>" for column in columns)
    return (
        f'<div class="screen room-trial"><h1>{title}</h1>{sections}'
        f'<p class="moral">{moral}</p></div>'
    )


def _moral(trial: Trial) -> str:
    own, _, strangers = trial.scores
    if strangers.accuracy < own.accuracy or strangers.has_percentage:
        return "Only the last says how it will read a stranger. Which one does a paper report?"
    return "Only the last says how it will read a stranger, and so few drawings may be luck."


def _column(trial: Trial, index: int, tally: Tally) -> str:
    score, people = trial.scores[index], {entry.writer for entry in trial.parts[index]}
    showable = [
        entry
        for missed in trial.missed[index]
        if (entry := tally.entries.get(missed.id)) and entry.visibility == Visibility.SHOWN
    ]
    tiles = "".join(tile(entry, with_value(entry.label)) for entry in showable[:_MISSES_SHOWN])
    are_percentages = all(each.has_percentage for each in trial.scores)  # so that they compare
    count = f"{score.correct} of {score.total}"
    writers = counted(len(people), "writer")
    headline, detail = (
        (percent(score.accuracy), f"{count}, by {writers} · {interval_words(score)}%")
        if are_percentages
        else (count, f"By {writers}")
    )
    return (
        f'<h2>{_TITLES[index]}</h2><p class="score">{headline}</p>'
        f'{score_bar(score)}<p class="counts">{detail}</p>'
        f'<p class="missed">{"It missed:" * bool(tiles)}</p>'
        f'<div class="tiles" style="--places:{_MISSES_SHOWN}">{tiles}</div>'
    )
