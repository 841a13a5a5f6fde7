"""The headline answer, and a card for each method's verdict."""

from collections.abc import Mapping

from devcore.alphabets import Alphabet, Symbol
from devcore.methods import METHODS
from devcore.methods.base import Verdict
from devcore.recognizer import Recognition
from devcore.studies.evaluation import Report
from ui.figures.catalog import CATALOG
from ui.figures.ink import glyph_figure
from ui.figures.words import percent, text
from ui.visit.reading import Reading


def answer_panel(reading: Reading, alphabet: Alphabet) -> str:
    origin, result = text(reading.origin), reading.result
    if result is None:
        role = "alert" if reading.is_error else "status"
        return (
            f'<div class="answer empty {"problem" * reading.is_error}" role="{role}"><div>'
            f'<p class="origin">{origin}</p><p '
            f'class="meaning">{text(reading.message)}</p></div></div>'
        )
    if result.sure:
        meaning = (
            f"“{result.name}”" if result.value is None else f"{result.value} · “{result.name}”"
        )
        others = [v for v in result.verdicts.values() if v.method != "cnn"]
        agreeing = sum(verdict.label == result.label for verdict in others)
        detail = (
            f"The CNN is {_confidence(result.confidence)} sure. "
            f"{agreeing} of the {len(others)} classical readings agree."
        )
    else:
        meaning = "Not sure"
        candidates = ", ".join(
            f"<b><bdi>{label}</bdi></b> ({alphabet.symbol(label).name}) {percent(chance)}"
            for label, chance in result.verdicts["cnn"].ranking[:3]
        )
        detail = f"{result.doubt} Closest: {candidates}."
    return (
        f'<div class="answer {"" if result.sure else "unsure"}" role="status">'
        f'<div class="glyph">{result.label if result.sure else "?"}</div><div>'
        f'<p class="meaning">{meaning}</p><p>{detail}</p><p class="origin">{origin}</p></div></div>'
    )


def brief_answer(reading: Reading, alphabet: Alphabet, verdict: Verdict | None = None) -> str:
    """One method's answer in two lines; the CNN's, unless another verdict is given."""
    verdict = verdict or (reading.result.verdicts["cnn"] if reading.result else None)
    if verdict is None:
        return f'<p class="brief" role="status">{text(reading.message)}</p>'
    is_unsure = verdict.label is None or (verdict.method == "cnn" and not verdict.sure)
    if verdict.label is None:
        meaning = "No rule fits"
    else:
        meaning = "Not sure" if is_unsure else _meaning(alphabet.symbol(verdict.label))
    return (
        f'<div class="answer brief {"unsure" * is_unsure}" role="status">'
        f'<div class="glyph">{"?" if is_unsure else verdict.label}</div><div>'
        f'<p class="meaning">{meaning}</p><p class="origin">{METHODS[verdict.method].title}</p>'
        f'<p class="origin">{text(reading.origin)}</p></div></div>'
    )


def _meaning(symbol: Symbol) -> str:
    return f"“{symbol.name}”" if symbol.value is None else f"{symbol.value} · “{symbol.name}”"


def verdict_cards(
    result: Recognition | None,
    reports: Mapping[str, Report],
    alphabet: Alphabet,
    own: Mapping[str, Verdict],
) -> str:
    """`own` holds the verdicts of the visitor's own model, which go first."""
    accuracies = {
        m: f"{percent(report.accuracy, 1)} right in tests" for m, report in reports.items()
    }
    if result is None:
        cards = [
            _card(kind.title, "", f"<p>{CATALOG[m].idea}</p>", accuracies.get(m, ""), "waiting")
            for m, kind in METHODS.items()
        ]
        return card_grid(cards)
    cards = [
        verdict_card(v, result.label, alphabet, "trained by you", f"Your {METHODS[m].title}")
        for m, v in own.items()
    ]
    cards += [
        verdict_card(v, result.label, alphabet, accuracies.get(m, ""))
        for m, v in result.verdicts.items()
    ]
    ink = picture_card("Taken for ink", glyph_figure(result.glyph), "what every method starts from")
    return card_grid([*cards, ink])


def verdict_card(
    verdict: Verdict, headline: str | None, alphabet: Alphabet, footer: str, title: str = ""
) -> str:
    if verdict.label is None:
        state, answer = "differs", '<span class="mark">≠ no rule fits</span>'
    else:
        symbol = alphabet.symbol(verdict.label)
        agrees = verdict.label == headline
        state = "agrees" if agrees else "differs"
        mark = (
            "? unsure"
            if verdict.method == "cnn" and not verdict.sure
            else "✓ agrees"
            if agrees
            else "≠ differs"
        )
        answer = (
            f"<b>{verdict.label}</b><span>{symbol.gloss}</span>"
            f'<small title="Its confidence">{_confidence(verdict.confidence)}</small><span '
            f'class="mark">{mark}</span>'
        )
    figure = CATALOG[verdict.method].figure(verdict)
    return _card(title or METHODS[verdict.method].title, answer, figure, footer, state)


def picture_card(title: str, figure: str, footer: str) -> str:
    return _card(title, "", figure, footer, "plain")


def card_grid(cards: list[str]) -> str:
    return f'<div class="cards">{"".join(cards)}</div>'


def _card(title: str, answer: str, figure: str, footer: str, state: str) -> str:
    return (
        f'<section class="card {state}" aria-label="{title}"><div class="title">{title}</div>'
        f'<div class="picture">{figure}</div><div class="verdict">{answer}</div>'
        f'<div class="footer">{footer}</div></section>'
    )


def _confidence(confidence: float | None) -> str:
    return "" if confidence is None else percent(min(confidence, 0.999)).replace("under ", "&lt;")
