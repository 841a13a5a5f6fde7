"""The headline answer. Its buttons name what they do in `data-press`."""

from devcore.alphabets import ALPHABETS, Alphabet, Symbol
from devcore.methods import METHODS
from devcore.methods.base import Verdict
from devcore.methods.cnn import is_refusal
from devcore.recognizer import Recognition
from devcore.sheets.results import SheetGlyph, SheetPage
from ui.figures.words import confidence, counted, glossed, percent, text
from ui.visit.reading import Reading

_AS_SHEET = '<button class="offer" data-press="sheet">Read it as a sheet</button>'


def answer_panel(reading: Reading, alphabet: Alphabet) -> str:
    origin, result = f'<p class="origin">{text(reading.origin)}</p>', reading.result
    if reading.number:
        return _number(reading.number, reading.digit, origin)
    if result is None:
        role = "alert" if reading.is_error else "status"
        return (
            f'<div class="answer empty {"problem" * reading.is_error}" role="{role}"><div>{origin}'
            f'<p class="meaning">{text(reading.message)}</p>{_AS_SHEET * reading.is_several}'
            "</div></div>"
        )
    if result.sure and result.label:
        others = [verdict for verdict in result.verdicts.values() if verdict.method != "cnn"]
        detail = (
            f"<p>The CNN is {confidence(result.confidence)} sure. "
            f"{sum(v.label == result.label for v in others)} of the {len(others)} classical "
            "readings agree.</p>"
        )
        return _panel([result.label], _meaning(alphabet.symbol(result.label)), detail + origin)
    return _doubt(result, reading.elsewhere, alphabet, origin)


def brief_answer(reading: Reading, alphabet: Alphabet, verdict: Verdict | None = None) -> str:
    """One method's answer in two lines; the CNN's, unless another verdict is given."""
    verdict = verdict or (reading.result.verdicts["cnn"] if reading.result else None)
    if verdict is None:
        return f'<p class="brief" role="status">{text(reading.message)}</p>'
    lines = "".join(
        f'<p class="origin">{line}</p>'
        for line in (METHODS[verdict.method].title, text(reading.origin))
    )
    if verdict.label is None:
        return _panel(["?"], "No rule fits", lines, "brief unsure")
    if verdict.method == "cnn" and not verdict.sure:
        return _panel(["?"], "Not sure", lines, "brief unsure")
    return _panel([verdict.label], _meaning(alphabet.symbol(verdict.label)), lines, "brief")


def _doubt(
    result: Recognition, elsewhere: Recognition | None, alphabet: Alphabet, origin: str
) -> str:
    verdict = result.verdicts["cnn"]
    first, second = (
        f"<b><bdi>{glossed(label)}</bdi></b> ({percent(chance)})"
        for label, chance in verdict.ranking[:2]
    )
    if not is_refusal(verdict):
        labels = [label for label, _ in verdict.ranking[:2]]
        either = " or ".join(alphabet.symbol(label).gloss for label in labels)
        detail = f"<p>It could be {first} or {second}.</p>"
        return _panel(labels, f"Not sure: {either}", detail + origin, "unsure either")
    if elsewhere and elsewhere.label:
        other = ALPHABETS[elsewhere.alphabet]
        detail = (
            f"<p>It looks like <b><bdi>{glossed(elsewhere.label)}</bdi></b> of another alphabet. "
            f'<button class="offer" data-press="alphabet:{other.id}">Switch to {other.title}'
            "</button></p>"
        )
    else:
        detail = f"<p>{result.doubt} Closest: {first}. The other methods had to guess.</p>"
    return _panel(["?"], "Not sure", detail + origin, "unsure")


def _number(page: SheetPage, chosen: int, origin: str) -> str:
    glyphs = page.glyphs
    tiles = "".join(
        _tile(glyph, index, is_chosen=index == chosen) for index, glyph in enumerate(glyphs)
    )
    native, western = (" ".join(page.lines(ascii_digits=each)) for each in (False, True))
    written = " · ".join(
        f'<bdo dir="ltr">{each}</bdo>' for each in dict.fromkeys((native, western))
    )
    unsure = sum(not glyph.sure for glyph in glyphs)
    doubt = f"<b>Not sure of {counted(unsure, 'glyph')}.</b> " if unsure else ""
    return (
        f'<div class="answer number" role="status"><div class="digits">{tiles}</div><div>'
        f'<p class="meaning">{written}</p>'
        f"<p>{doubt}{page.note or ''} Choose a digit to see its cards. {_AS_SHEET}</p>{origin}"
        "</div></div>"
    )


def _tile(glyph: SheetGlyph, index: int, *, is_chosen: bool) -> str:
    value = glyph.text(ascii_digits=True)
    caption = (value if value != glyph.text() else "") + ("" if glyph.sure else "?")
    return (
        f'<button class="{"sure" if glyph.sure else "doubted"}" data-press="digit:{index}" '
        f'aria-pressed="{str(is_chosen).lower()}" {"" if glyph.label else "disabled"}>'
        f"<b>{glyph.text()}</b> <small>{caption}</small></button>"
    )


def _panel(glyphs: list[str], meaning: str, detail: str, style: str = "") -> str:
    tiles = "".join(f'<div class="glyph">{glyph}</div>' for glyph in glyphs)
    return (
        f'<div class="answer {style}" role="status">{tiles}'
        f'<div><p class="meaning">{meaning}</p>{detail}</div></div>'
    )


def _meaning(symbol: Symbol) -> str:
    return f"“{symbol.name}”" if symbol.value is None else f"{symbol.value} · “{symbol.name}”"
