"""The measurements that `devcore evaluate` wrote: accuracy, cost and mistakes."""

from collections import Counter

import streamlit as st

from devcore.methods import METHODS
from devcore.studies.evaluation import Score, no_answer
from ui.compare.confusion import confusion_figure
from ui.compare.sections import collection_title
from ui.figures.catalog import CATALOG
from ui.figures.tables import meter
from ui.figures.words import counted, glossed, percent, text
from ui.visit.visitor import Visitor
from ui.widgets.basics import bound_to, notice, table

_ALL = "All together"
_NOT_MEASURED = "The present weights have not been measured. `devcore evaluate --save` does that."


def show_claims(visitor: Visitor) -> None:
    reports = visitor.reports
    if not reports:
        notice(_NOT_MEASURED)
        return
    collections = next(iter(reports.values())).scores
    columns = [
        f"{text(collection_title(name))}<small>{score.count:,} glyphs</small>"
        for name, score in collections.items()
    ]
    rows = []
    for method_id, kind in METHODS.items():
        claim = f'<span class="claim">{CATALOG[method_id].claim}</span>'
        if report := reports.get(method_id):
            sure_wrong = report.sure_wrong_share
            rows.append(
                [
                    kind.title,
                    meter(report.accuracy),
                    "–"
                    if sure_wrong is None
                    else percent(sure_wrong, 2 if sure_wrong < 0.01 else 1),
                    claim,
                    *(_with_interval(report.scores.get(name)) for name in collections),
                    f"{report.size / 1000:,.0f} kB",
                    f"{report.milliseconds:.2f} ms",
                ]
            )
        else:
            rows.append([kind.title, "not measured yet", "–", claim, *["–"] * (len(columns) + 2)])
    head = [
        "Method",
        "We measured" + "<small>mean of the collections</small>" * (len(collections) > 1),
        "Sure and wrong<small>of all glyphs</small>",
        "The paper claims",
        *columns,
        "Size",
        "Time<small>per glyph</small>",
    ]
    table(head, rows, "Claims and measurements")
    st.caption(
        "Per cent correct on each collection’s test split, with its 95% Wilson interval. “Sure and "
        "wrong” counts the mistakes that came with no sign of doubt; DCT never doubts. Times are "
        "for prepared glyphs in batches, on one core. The papers used small sets of their own: "
        "**Reruns** shows what that does to a score. The terminal-point paper studied Arabic-Indic "
        "digits, the shadow paper Devanagari letters, and the others Devanagari numerals; a claim "
        "says nothing about another script. Outside Arabic-Indic, terminal points feed a tree of "
        "our own, whose score is not the paper’s."
    )


def show_mistakes(visitor: Visitor) -> None:
    left, right = st.columns([2, 3], gap="medium")
    left.selectbox(
        "Method",
        list(METHODS),
        format_func=lambda m: METHODS[m].title,
        **bound_to(visitor, "method_id", "method"),
    )
    report = visitor.reports.get(visitor.method_id)
    if report is None:
        notice(_NOT_MEASURED)
        return
    scores = report.scores
    choices = [_ALL, *scores] if len(scores) > 1 else list(scores)
    name = left.selectbox("Collection", choices, format_func=collection_title)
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
        for a in (*visitor.alphabet.labels, no_answer(visitor.alphabet))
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
        f"<bdi>{text(glossed(answer))}</bdi> <small>{counted(count, 'time')}</small>"
        for answer, count in answers.most_common()
        if answer != label
    ]
    return [
        text(glossed(label)),
        meter(answers[label] / answers.total()),
        f"{answers.total():,}",
        mistakes[0] if mistakes else "–",
    ]
