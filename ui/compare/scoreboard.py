"""The measurements that `devcore evaluate` wrote: accuracy, cost and mistakes."""

from collections import Counter

import streamlit as st

from devcore.methods import METHODS
from devcore.studies.evaluation import NO_ANSWER, Score
from ui.compare.confusion import confusion_figure
from ui.figures.catalog import CATALOG
from ui.figures.words import percent
from ui.visit.shipped import shipped_reports
from ui.visit.visitor import Visitor
from ui.widgets.basics import bound_to, table

_NAMES = {"dhcd": "DHCD", "nhcd": "NHCD", "cmaterdb": "CMATERdb", "adbase": "ADBase"}
_ALL = "All together"


def collection_title(name: str) -> str:
    return _NAMES.get(name, name.capitalize())


def meter(share: float) -> str:
    return (
        f'<b>{percent(share, 1)}</b><span class="meter"><span '
        f'style="width:{share:.1%}"></span></span>'
    )


def show_claims(visitor: Visitor) -> None:
    reports = shipped_reports(visitor.alphabet)
    collections = next(iter(reports.values())).scores
    columns = [
        f"{collection_title(name)}<small>{score.count:,} glyphs</small>"
        for name, score in collections.items()
    ]
    rows = [
        [
            kind.title,
            meter(report.accuracy),
            f'<span class="claim">{CATALOG[method_id].claim}</span>',
            *(_with_interval(report.scores.get(name)) for name in collections),
            f"{report.size / 1000:,.0f} kB",
            f"{report.milliseconds:.2f} ms",
        ]
        for method_id, kind in METHODS.items()
        if (report := reports.get(method_id))
    ]
    head = [
        "Method",
        "We measured<small>mean of the collections</small>",
        "The paper claims",
        *columns,
        "Size",
        "Time<small>per glyph</small>",
    ]
    table(head, rows, "Claims and measurements")
    st.caption(
        "Per cent correct on each collection’s test split, with its 95% Wilson interval. Times "
        "are for prepared glyphs in batches, on one core. The papers used small sets of their "
        "own, so a lower figure here shows how a method copes with many writers, not that its "
        "authors miscounted. Only the terminal-point paper studied Arabic-Indic digits, and only "
        "the shadow paper studied letters."
    )


def show_mistakes(visitor: Visitor) -> None:
    left, right = st.columns([2, 3], gap="medium")
    left.selectbox(
        "Method",
        list(METHODS),
        format_func=lambda m: METHODS[m].title,
        **bound_to(visitor, "method_id", "method"),
    )
    scores = shipped_reports(visitor.alphabet)[visitor.method_id].scores
    name = left.selectbox("Collection", [_ALL, *scores], format_func=collection_title)
    confusion = _summed(list(scores.values()) if name == _ALL else [scores[name]])
    labels = [label for label in visitor.alphabet.labels if label in confusion]
    with left:
        table(
            ["Class", "Correct", "Glyphs", "Most often taken for"],
            [_class_row(label, confusion[label]) for label in labels],
            "Accuracy by class",
        )
    answers = [
        a
        for a in (*visitor.alphabet.labels, NO_ANSWER)
        if a in labels or any(a in row for row in confusion.values())
    ]
    right.plotly_chart(
        confusion_figure(confusion, labels, answers),
        config={"displayModeBar": False},
        alt="The confusion matrix. The table gives each class's commonest mistake.",
    )


def _with_interval(score: Score | None) -> str:
    if score is None:
        return "–"
    low, high = score.interval
    return f"{percent(score.accuracy, 1)}<small>{100 * low:.1f}–{100 * high:.1f}</small>"


def _summed(scores: list[Score]) -> dict[str, Counter[str]]:
    confusion: dict[str, Counter[str]] = {}
    for score in scores:
        for label, answers in score.confusion.items():
            confusion.setdefault(label, Counter()).update(answers)
    return confusion


def _class_row(label: str, answers: Counter[str]) -> list[str]:
    mistakes = [
        f"<bdi>{answer}</bdi>: {count}"
        for answer, count in answers.most_common()
        if answer != label
    ]
    return [
        label,
        meter(answers[label] / answers.total()),
        f"{answers.total():,}",
        mistakes[0] if mistakes else "–",
    ]
