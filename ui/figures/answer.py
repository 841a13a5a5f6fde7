"""The headline answer. Its buttons name what they do in `data-press`."""

from collections.abc import Mapping

from devcore.alphabets import ALPHABETS, LATIN, Alphabet
from devcore.methods import METHODS
from devcore.methods.base import Verdict
from devcore.methods.cnn import is_refusal
from devcore.recognizer import Recognition
from devcore.sheets.results import SheetGlyph, SheetPage
from ui.figures.catalog import CATALOG
from ui.figures.words import confidence, counted, glossed, is_word, script_name, text
from ui.visit.reading import Reading

_AS_SHEET = '<button class="offer" data-press="sheet">Read it as a sheet</button>'


def answer_panel(reading: Reading, alphabet: Alphabet) -> str:
    return f'<div data-slot="answer">{_answer(reading, alphabet)}</div>'


def provisional_answer(verdict: Verdict | None, figures: str) -> str:
    guess = verdict.label if verdict and not is_refusal(verdict) else None
    return (
        f'<div class="answer so-far">{_glyph(guess or "…")}<div>'
        '<p class="meaning">Guessing as you draw…</p>'
        f"<p>Lift the pen for the answer.</p>{figures}</div></div>"
    )


def agreement(verdicts: Mapping[str, Verdict], label: str) -> str:
    """How many published methods read `label`. One with two versions counts once, if both do."""
    methods: dict[str, dict[str, bool]] = {}
    for method_id, verdict in verdicts.items():
        if number := CATALOG[method_id].number:
            methods.setdefault(number[0], {})[number] = verdict.label == label
    count, total = sum(all(each.values()) for each in methods.values()), len(methods)
    lone = [n for each in methods.values() for n in each if each[n] and not all(each.values())]
    if count == total:
        return f"All {total} published methods agree." * (total > 0)
    if not count:
        only = f"Of the {total} published methods, only version {''.join(lone)} agrees."
        return only if lone else f"None of the {total} published methods agrees."
    also = f", and so does version {lone[0]}" if lone else ""
    return f"{count} of the {total} published methods agree{'s' * (count == 1)}{also}."


def _answer(reading: Reading, alphabet: Alphabet) -> str:
    result, offer = reading.result, _latin_offer(reading, alphabet) or _clear_hint(reading)
    origin = f'<p class="origin"><span>{text(reading.origin)}</span>{offer}</p>'
    if reading.number:
        return _number(reading.number, reading.digit, result, origin)
    if result is None:
        role = "alert" if reading.is_error else "status"
        return (
            f'<div class="answer empty {"problem" * reading.is_error}" role="{role}"><div>{origin}'
            f'<p class="meaning">{text(reading.message)}</p>{_AS_SHEET * reading.is_several}'
            "</div></div>"
        )
    if result.sure and result.label:
        meaning = f"{text(script_name(alphabet))} {_meaning(alphabet, result.label)}"
        detail = (
            f"<p>The CNN is {confidence(result.confidence)} sure. "
            f"{agreement(result.verdicts, result.label)}</p>"
        )
        return _panel([result.label], meaning, detail + origin)
    return _doubt(result, reading.elsewhere, alphabet, origin)


def _latin_offer(reading: Reading, alphabet: Alphabet) -> str:
    if not reading.in_latin:
        return ""
    own = alphabet.labels[int(reading.in_latin)]
    return (
        f' <span class="hint">Did you mean {reading.in_latin}? '
        f'<span class="aside">{text(script_name(alphabet))} writes it {own}.</span> '
        f'<button data-press="alphabet:{LATIN.id}">Switch to {LATIN.title}</button></span>'
    )


def _clear_hint(reading: Reading) -> str:
    """Newcomers draw their second numeral over their first."""
    is_refused = reading.result and is_refusal(reading.result.verdicts["cnn"])
    if not (is_refused and reading.has_several_strokes) or reading.number or reading.elsewhere:
        return ""
    return ' <span class="hint">Starting another? Press Clear first.</span>'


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
    return _panel([verdict.label], _meaning(alphabet, verdict.label), lines, "brief")


def _doubt(
    result: Recognition, elsewhere: Recognition | None, alphabet: Alphabet, origin: str
) -> str:
    verdict = result.verdicts["cnn"]
    first, second = (
        f"<b><bdi>{text(glossed(label))}</bdi></b> ({confidence(chance)})"
        for label, chance in verdict.ranking[:2]
    )
    if not is_refusal(verdict):
        labels = [label for label, _ in verdict.ranking[:2]]
        either = " or ".join(alphabet.symbol(label).gloss for label in labels)
        detail = f"<p>It could be {first} or {second}.</p>"
        return _panel(labels, f"Not sure: {text(either)}", detail + origin, "unsure either")
    if elsewhere and elsewhere.label:
        other = ALPHABETS[elsewhere.alphabet]
        detail = (
            f"<p>It looks like <b><bdi>{glossed(elsewhere.label)}</bdi></b> of another alphabet. "
            f'<button class="offer" data-press="alphabet:{other.id}">Switch to {other.title}'
            "</button></p>"
        )
    else:
        detail = f"<p>{text(result.doubt)} Closest: {first}. The other methods had to guess.</p>"
    return _panel(["?"], "Not sure", detail + origin, "unsure")


def _number(page: SheetPage, chosen: int, alone: Recognition | None, origin: str) -> str:
    glyphs = page.glyphs
    tiles = "".join(
        _tile(glyph, index, is_chosen=index == chosen) for index, glyph in enumerate(glyphs)
    )
    native, western = (" ".join(page.lines(ascii_digits=each)) for each in (False, True))
    written = " · ".join(
        f'<bdo dir="ltr">{text(each)}</bdo>' for each in dict.fromkeys((native, western))
    )
    unsure = sum(not glyph.sure for glyph in glyphs)
    doubt = f"<b>Not sure of {counted(unsure, 'glyph')}.</b> " if unsure else ""
    if alone and alone.sure and alone.label != glyphs[chosen].label:  # the cards will say so too
        doubt += f"Without its neighbours, this digit reads as <bdi>{text(alone.label)}</bdi>. "
    return (
        f'<div class="answer number" role="status"><div class="digits">{tiles}</div><div>'
        f'<p class="meaning">{written}</p>'
        f"<p>{doubt}{text(page.note or '')} Choose a digit to see its cards. {_AS_SHEET}</p>"
        f"{origin}</div></div>"
    )


def _tile(glyph: SheetGlyph, index: int, *, is_chosen: bool) -> str:
    value = glyph.text(ascii_digits=True)
    caption = (value if value != glyph.text() else "") + ("" if glyph.sure else "?")
    return (
        f'<button class="{"sure" if glyph.sure else "doubted"}" data-press="digit:{index}" '
        f'aria-pressed="{str(is_chosen).lower()}" {"" if glyph.label else "disabled"}>'
        f"<b>{text(glyph.text())}</b> <small>{text(caption)}</small></button>"
    )


def _glyph(label: str) -> str:
    """A user's label may be a word, which needs smaller type."""
    return f'<div class="glyph{" word" * is_word(label)}">{text(label)}</div>'


def _panel(glyphs: list[str], meaning: str, detail: str, style: str = "") -> str:
    tiles = "".join(map(_glyph, glyphs))
    return (
        f'<div class="answer {style}" role="status">{tiles}'
        f'<div><p class="meaning">{meaning}</p>{detail}</div></div>'
    )


def _meaning(alphabet: Alphabet, label: str) -> str:
    symbol = alphabet.symbol(label)
    if symbol.value is None:
        return f"“{text(symbol.name)}”"
    is_named = not alphabet.is_own  # we do not know what its own speakers call it
    return f"{symbol.value}" + f" <small>called “{text(symbol.name)}”</small>" * is_named
