"""A card for each method's verdict."""

from collections.abc import Mapping

from devcore.alphabets import Alphabet
from devcore.methods import METHODS
from devcore.methods.base import Verdict
from devcore.methods.cnn import is_refusal
from devcore.methods.misreading import twin_note, why_not
from devcore.model import Model
from devcore.recognizer import Recognition
from devcore.studies.evaluation import Report
from ui.figures.catalog import CATALOG
from ui.figures.ink import glyph_figure
from ui.figures.words import confidence, gloss, percent

_MARKS = {"agrees": "✓ agrees", "differs": "≠ differs", "guess": "a guess", "unsure": "? unsure"}


def verdict_cards(
    result: Recognition | None, model: Model, reports: Mapping[str, Report], own: Model | None
) -> str:
    """The cards of the shipped `model`, which open their lessons, after the visitor's `own`."""
    if result is None:
        cards = [
            _card(_lesson_link(m), "", f"<p>{CATALOG[m].idea}</p>", _record(reports, m), "waiting")
            for m in METHODS
        ]
        return card_grid(cards)
    alphabet, headline, verdicts = model.alphabet, sure_label(result), result.verdicts
    cards = []
    for method in own.methods.values() if own else ():
        (verdict,) = method.classify([result.glyph])
        cards.append(
            verdict_card(verdict, headline, alphabet, "trained by you", f"Your {method.title}")
        )
    for method_id, verdict in verdicts.items():
        if headline:
            reason = why_not(headline, model.methods[method_id], verdicts)
        else:
            reason = twin_note(verdicts) if method_id == "segments-halftone" else ""
        footer = f'<span class="why">{reason}</span>' * bool(reason) + _record(reports, method_id)
        cards.append(verdict_card(verdict, headline, alphabet, footer, _lesson_link(method_id)))
    ink = picture_card("Taken for ink", glyph_figure(result.glyph), "what every method starts from")
    return card_grid([*cards, ink])


def verdict_card(
    verdict: Verdict, headline: str | None, alphabet: Alphabet, footer: str, title: str = ""
) -> str:
    """`headline` is the label to agree with; None where the CNN is not sure of any."""
    state, label = _state(verdict, headline), _shown_label(verdict)
    if label:
        answer = (
            f"<b>{label}</b><span>{gloss(label)}</span>"
            f'<small title="Its confidence">{confidence(verdict.confidence)}</small>'
            f'<span class="mark">{_MARKS[state]}</span>'
        )
    elif verdict.method == "cnn":
        answer = f"<span>None of these</span><small>{confidence(verdict.evidence.outside)}</small>"
    else:
        answer = '<span class="mark">≠ no rule fits</span>'
    figure = CATALOG[verdict.method].figure(verdict)
    return _card(title or METHODS[verdict.method].title, answer, figure, footer, state)


def verdict_row(
    verdicts: Mapping[str, Verdict], headline: str | None, *, opens_lessons: bool = True
) -> str:
    """Every verdict in one line, for a phone, where the cards lie below the fold."""
    cells = []
    for method_id, entry in CATALOG.items():
        verdict = verdicts.get(method_id)
        state, label = (_state(verdict, headline), _shown_label(verdict)) if verdict else ("", None)
        answer = f"<b>{label}</b> {gloss(label)}" if label else "<b>–</b>"
        link = _opens_lesson(method_id) if opens_lessons else ""
        cells.append(
            f'<a class="{state}" {link} title="{_MARKS.get(state, "")}">'
            f"<small>{entry.short_title}</small><span>{answer}</span></a>"
        )
    return f'<div class="verdict-row">{"".join(cells)}</div>'


def sure_label(result: Recognition) -> str | None:
    return result.label if result.sure else None


def picture_card(title: str, figure: str, footer: str) -> str:
    return _card(title, "", figure, footer, "plain")


def card_grid(cards: list[str]) -> str:
    return f'<div class="cards">{"".join(cards)}</div>'


def _state(verdict: Verdict, headline: str | None) -> str:
    if verdict.method == "cnn" and not verdict.sure:
        return "unsure"
    if headline is None:
        return "guess"
    return "agrees" if verdict.label == headline else "differs"


def _shown_label(verdict: Verdict) -> str | None:
    return None if verdict.method == "cnn" and is_refusal(verdict) else verdict.label


def _record(reports: Mapping[str, Report], method_id: str) -> str:
    report = reports.get(method_id)
    return f"{percent(report.accuracy, 1)} right in tests" if report else "not measured yet"


def _opens_lesson(method_id: str) -> str:
    return f'href="methods?method={method_id}" data-press="lesson:{method_id}"'


def _lesson_link(method_id: str) -> str:
    return f"<a {_opens_lesson(method_id)}>{METHODS[method_id].title}</a>"


def _card(title: str, answer: str, figure: str, footer: str, state: str) -> str:
    return (
        f'<section class="card {state}"><div class="title">{title}</div>'
        f'<div class="picture">{figure}</div><div class="verdict">{answer}</div>'
        f'<div class="footer">{footer}</div></section>'
    )
