"""A card for each method's verdict."""

from collections.abc import Mapping

from devcore.methods import METHODS
from devcore.methods.base import Verdict
from devcore.methods.misreading import twin_note, why_not
from devcore.model import Model
from devcore.recognizer import Recognition
from devcore.studies.evaluation import Report
from ui.figures.catalog import CATALOG
from ui.figures.ink import glyph_figure
from ui.figures.words import confidence, gloss, is_word, percent, text

_MARKS = {
    "agrees": "✓ agrees",
    "differs": "≠ differs",
    "reference": "the answer",
    "guess": "a guess",
    "unsure": "? unsure",
    "so-far": "so far…",
}
_KEY = (
    '<aside class="cards-key">'
    "<p><b>1 to 5</b> are the published methods; the first has two versions. "
    "The <b>CNN</b> is the neural network of today.</p>"
    "<p><b>% sure</b> is a method’s own trust in this one answer.</p>"
    "<p><b>% right in tests</b> is its score on other people’s handwriting.</p>"
    "<p>Choose a card to see how it works.</p></aside>"
)


def verdict_cards(
    result: Recognition | None,
    model: Model,
    reports: Mapping[str, Report],
    own: Model | None,
    *,
    shows_ink: bool = False,
) -> str:
    """The cards of `model`, which open their lessons, and then those of the visitor's `own`."""
    if result is None:
        cards = [
            _card(
                _lesson_link(method_id),
                _body(f"<p>{CATALOG[method_id].idea}</p>", ""),
                _record(model, reports, method_id),
                "waiting",
                slot=method_id,
            )
            for method_id in model.methods
        ]
        return card_grid([*cards, _KEY])
    headline, verdicts, cards = sure_label(result), result.verdicts, []
    for method_id, verdict in verdicts.items():
        if headline:
            reason = why_not(headline, model.methods[method_id], verdicts)
        else:
            reason = twin_note(verdicts) if method_id == "segments-halftone" else ""
        state = _state(verdict, headline)
        state = "reference" if (method_id, state) == ("cnn", "agrees") else state
        footer = f'<span class="why">{text(reason)}</span>' * bool(reason)
        footer += _record(model, reports, method_id)
        body = card_body(verdict, CATALOG[method_id].figure(verdict), state)
        cards.append(_card(_lesson_link(method_id), body, footer, state, slot=method_id))
    for method in own.methods.values() if own else ():
        (verdict,) = method.classify([result.glyph])
        title = f"Your {method.title}"
        cards.append(verdict_card(verdict, headline, "trained by you", title))
    if shows_ink:
        ink = glyph_figure(result.glyph)
        cards.append(picture_card("Taken for ink", ink, "what every method starts from"))
    return card_grid([*cards, _KEY])


def verdict_card(verdict: Verdict, headline: str | None, footer: str, title: str = "") -> str:
    """`headline` is the label to agree with; None where the CNN is not sure of any."""
    state = _state(verdict, headline)
    body = card_body(verdict, CATALOG[verdict.method].figure(verdict), state)
    return _card(title or METHODS[verdict.method].title, body, footer, state)


def card_body(verdict: Verdict, figure: str, state: str) -> str:
    """The figure, and under it the answer. A provisional one claims no confidence."""
    share, mark = verdict.confidence, _MARKS[state]
    if label := _shown_label(verdict):
        answer = f"{_label(label)}<span>{text(gloss(label))}</span>"
    elif state == "so-far":
        answer = "<b>–</b>"
    elif verdict.method == "cnn":
        answer, share, mark = "<span>None of these</span>", verdict.evidence.outside, ""
    else:
        answer, share, mark = "", None, "≠ no rule fits"
    standing = f'<span class="mark">{mark}</span>' * bool(mark)
    if share is not None and state != "so-far":
        standing += f"<small>{confidence(share)} sure</small>"
    return _body(figure, f'{answer}<div class="standing">{standing}</div>')


def verdict_row(
    verdicts: Mapping[str, Verdict], headline: str | None, *, opens_lessons: bool = True
) -> str:
    """Every verdict in one line, for a phone, where the cards lie below the fold."""
    states = {method_id: _state(verdict, headline) for method_id, verdict in verdicts.items()}
    return f'<div data-slot="row">{row_cells(verdicts, states, opens_lessons=opens_lessons)}</div>'


def row_cells(
    verdicts: Mapping[str, Verdict], states: Mapping[str, str], *, opens_lessons: bool
) -> str:
    cells = []
    for method_id, entry in CATALOG.items():
        verdict, state = verdicts.get(method_id), states.get(method_id, "")
        label = _shown_label(verdict) if verdict else None
        answer = f"{_label(label)} {text(gloss(label))}" if label else "<b>–</b>"
        link = _opens_lesson(method_id) if opens_lessons else ""
        cells.append(
            f'<a class="{state}" {link} title="{_MARKS.get(state, "")}" '
            f'data-number="{entry.number}"><small>{entry.short_title}</small>'
            f"<span>{answer}</span></a>"
        )
    return f'<div class="verdict-row">{"".join(cells)}</div>'


def sure_label(result: Recognition) -> str | None:
    return result.label if result.sure else None


def picture_card(title: str, figure: str, footer: str) -> str:
    return _card(title, _body(figure, ""), footer, "plain")


def card_grid(cards: list[str]) -> str:
    return f'<div class="cards">{"".join(cards)}</div>'


def _state(verdict: Verdict, headline: str | None) -> str:
    if verdict.method == "cnn" and not verdict.sure:
        return "unsure"
    if headline is None:
        return "guess"
    return "agrees" if verdict.label == headline else "differs"


def _shown_label(verdict: Verdict) -> str | None:
    """The CNN's card names its longest bar, which may be "none"."""
    is_none = verdict.method == "cnn" and verdict.evidence.outside > verdict.ranking[0][1]
    return None if is_none else verdict.label


def _label(label: str) -> str:
    return f'<b class="word">{text(label)}</b>' if is_word(label) else f"<b>{text(label)}</b>"


def _record(model: Model, reports: Mapping[str, Report], method_id: str) -> str:
    if method_id not in reports:
        return "not measured yet"
    # The paper's rules are for one alphabet, and have no weights. For the others we fit a tree.
    is_our_tree = method_id == "terminals" and bool(model.methods[method_id].arrays)
    return (
        f"{percent(reports[method_id].accuracy, 1)} right in tests" + ", by our tree" * is_our_tree
    )


def _opens_lesson(method_id: str) -> str:
    return f'href="methods?method={method_id}" data-press="lesson:{method_id}"'


def _lesson_link(method_id: str) -> str:
    number = CATALOG[method_id].number
    link = f"<a {_opens_lesson(method_id)}>{METHODS[method_id].title}</a>"
    return f'<span class="number">{number}</span> ' * bool(number) + link


def _body(figure: str, answer: str) -> str:
    return f'<div class="picture">{figure}</div><div class="verdict">{answer}</div>'


def _card(title: str, body: str, footer: str, state: str, slot: str = "") -> str:
    return (
        f'<section class="card {state}"><div class="title">{title}</div>'
        f'<div class="body" data-slot="{slot}">{body}</div>'
        f'<div class="footer">{footer}</div></section>'
    )
