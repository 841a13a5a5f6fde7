"""A method's three scores: on what it trained on, on the same hands, and on a stranger's."""

from devcore.data.sample_book import SYNTHETIC
from devcore.studies.training import prior_knowledge
from ui.figures.words import percent, text
from ui.train.neighbour_score import neighbour_score, trained_method
from ui.visit.training_run import Score, TrainingRun
from ui.visit.visitor import Visitor

_FEWEST_FOR_PERCENT = 30  # with fewer, one drawing moves it by more than three points


def scores_markup(visitor: Visitor, method_id: str) -> str:
    """Nothing, unless the visitor has trained or loaded that method."""
    if (method := trained_method(visitor, method_id)) is None:
        return ""
    rows, remarks, run = [], [], visitor.runs.get(visitor.alphabet)
    if run and run.model and run.model.methods.get(method_id) is method:
        trained_on, held_back = run.scores[method_id]
        rows += [
            _row("Samples it trained on", "This is only memory.", trained_on),
            _row("Held back, same hands", "New drawings by the same people.", held_back),
        ]
        remarks += _synthetic_remark(run)
    if (stranger := neighbour_score(visitor, method)).total:
        rows.append(_row("Someone else’s hand", "How it reads a stranger.", stranger))
    else:
        rows.append(_row("Someone else’s hand", "Press “Test a neighbour” to find out.", None))
    if method_id == "cnn":
        remarks.append(prior_knowledge(visitor.alphabet))
    notes = "".join(f'<p class="hint">{text(remark)}</p>' for remark in remarks)
    return f'<div class="outcome" role="status">{"".join(rows)}{notes}</div>'


def _row(title: str, meaning: str, score: Score | None) -> str:
    figure, share = "<b>?</b>", 0.0
    if score:
        share, count = score.right / score.total, f"{score.right:,} of {score.total:,}"
        is_many = score.total >= _FEWEST_FOR_PERCENT
        figure = f"<b>{percent(share)}</b> <small>{count}</small>" if is_many else f"<b>{count}</b>"
    return (
        f'<div class="train-score"><span>{title} <small>{meaning}</small></span> '
        f"<span>{figure}</span>"
        f'<span class="meter"><span style="width:{share:.0%}"></span></span></div>'
    )


def _synthetic_remark(run: TrainingRun) -> list[str]:
    if SYNTHETIC not in {*run.data.train.collections, *run.data.validation.collections}:
        return []
    return ["The first two include synthetic samples, so they are no accuracy on handwriting."]
