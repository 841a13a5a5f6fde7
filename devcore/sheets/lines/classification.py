"""What each segment is, on the word of both networks: one saw its neighbours, one its detail."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from devcore.alphabets import ALPHABETS, Alphabet
from devcore.data.lines.classes import FIRST_SIGN, LINE_ALPHABETS, SIGNS, STRUCK_OUT, WORD
from devcore.imaging.glyph import normalize
from devcore.imaging.marks import Mark
from devcore.methods.base import Method, Verdict, batches
from devcore.sheets.lines.segments import Segment

NOT_A_GLYPH = "It looks like a word, or like nothing in this alphabet."
LEAST_GLYPH = 0.1  # below this confidence of the CNN's, a mark is no glyph at all
_SURE_ALONE = 0.9  # for a sign or a dot, on which the CNN has nothing to say
_SECONDED = 0.7  # the line network's confidence in a digit that the CNN is sure of
_LEAST_CHANCE = 0.01  # neither network may veto the other outright
_CNN_FLOOR = 0.1  # the CNN has met few words, so it moves the odds of one at most tenfold
_LARGEST_DOT = 0.5  # of a digit; a larger zero is a ring, and needs the CNN to agree
_WIDEST_DIGIT = 1.5  # width over height
_USUAL_ODDS = 8  # of a digit against a word, in the lines that the network learnt from
_PAGE_SWAY = 5  # how far a page of mostly words, or of none, may move those odds
_CLEARLY_BETTER = 1.2  # a ratio of chances; cutting ink off a mark needs a reason


@dataclass(frozen=True, eq=False)
class Reading:
    ink: Mark
    label: str | None = None  # None for a sign or a word
    confidence: float | None = None
    doubt: str | None = None
    sign: str | None = None
    upright: float = np.inf  # log-odds that it is not mirrored or turned
    is_of_pair: bool = False  # surely one of the alphabet's two ambiguous digits
    is_refused: bool = False  # by the CNN, whatever the line network saw
    is_struck_out: bool = False
    other_alphabet: str | None = None  # that it is written in; `label` has its value

    @property
    def is_word(self) -> bool:
        return not self.label and not self.sign


def classify(method: Method, marks: Sequence[Mark]) -> list[Verdict]:
    glyphs = [normalize(mark, method.alphabet) for mark in marks]
    return [verdict for batch in batches(glyphs) for verdict in method.classify(batch)]


def read_segments(
    segments: Sequence[Segment], others: Mapping[Segment, str], judge: Method
) -> list[Reading]:
    marks = list(
        {
            m: None
            for segment in segments
            if _may_be_digit(segment)
            for m in (segment.whole, segment.ink)
        }
    )
    verdicts = dict(zip(marks, classify(judge, marks), strict=True))
    digits = sum(segment.detection.is_digit for segment in segments)
    words = sum(segment.detection.kind == WORD for segment in segments)
    sway = float(
        np.clip((digits + _USUAL_ODDS) / (words + 1) / _USUAL_ODDS, 1 / _PAGE_SWAY, _PAGE_SWAY)
    )
    readings = []
    for segment in segments:
        own = (
            _as_digit(segment, verdicts, judge, sway)
            if _may_be_digit(segment)
            else _as_other(segment)
        )
        if segment in others:
            own = _in_other_alphabet(segment, others[segment], own, judge.alphabet)
        doubt = own.doubt or (
            "A mark just before it was not read." if segment.follows_stray else None
        )
        readings.append(replace(own, doubt=doubt, upright=segment.detection.upright))
    return readings


def _may_be_digit(segment: Segment) -> bool:
    is_narrow = segment.whole.box.width < _WIDEST_DIGIT * segment.whole.box.height
    return segment.detection.is_digit or (segment.detection.kind == WORD and is_narrow)


def _as_other(segment: Segment) -> Reading:
    detection = segment.detection
    sign = SIGNS[detection.kind - FIRST_SIGN] if FIRST_SIGN <= detection.kind < WORD else None
    if sign is None:
        return Reading(segment.whole, doubt=NOT_A_GLYPH, is_struck_out=detection.kind == STRUCK_OUT)
    doubt = (
        None
        if detection.confidence > _SURE_ALONE
        else f"It may be the sign {sign} or something else."
    )
    return Reading(segment.whole, doubt=doubt, sign=sign)


def _in_other_alphabet(segment: Segment, other: str, own: Reading, alphabet: Alphabet) -> Reading:
    """With the value that it has there. A zero is a zero in either, and stays as it was read."""
    chances = segment.detection.digits[LINE_ALPHABETS.index(other)]
    label = alphabet.labels[int(chances.argmax())]
    if label == own.label:
        return replace(own, is_refused=False)
    doubt = f"Its number reads better as {ALPHABETS[other].title}."
    return Reading(segment.whole, label, float(chances.max()), doubt, other_alphabet=other)


def _as_digit(
    segment: Segment, verdicts: dict[Mark, Verdict], judge: Method, sway: float
) -> Reading:
    detection, alphabet = segment.detection, judge.alphabet
    labels, in_line = alphabet.labels, detection.chances[:FIRST_SIGN]
    is_small = segment.whole.box.side < _LARGEST_DOT * segment.line_height
    if alphabet.has_dot_glyph and detection.kind == 0 and is_small:
        # Only its size tells ٠ from ٥ or ١, and the CNN is shown every glyph at one size.
        doubt = None if detection.confidence > _SURE_ALONE else "It may be a zero, or only a speck."
        return Reading(segment.whole, labels[0], detection.confidence, doubt)

    # A mark is kept whole unless the CNN likes it clearly better as the network outlined it.
    outlined, whole = (_chances(verdicts[mark], labels) for mark in (segment.ink, segment.whole))
    ink, alone = (
        (segment.ink, outlined)
        if outlined @ in_line > _CLEARLY_BETTER * whole @ in_line
        else (segment.whole, whole)
    )
    verdict, outside = verdicts[ink], 1 - alone.sum()
    if sway * (in_line @ (alone + _CNN_FLOOR)) < detection.chances[WORD:].sum() * (
        outside + _CNN_FLOOR
    ):
        return Reading(segment.whole, doubt=NOT_A_GLYPH)

    # Neighbours say nothing of which hand wrote a notch, so the CNN alone tells that pair apart.
    pair = [labels.index(label) for label in (alphabet.ambiguous or ())[:2]]
    if verdict.label in (alphabet.ambiguous or ()):
        in_line = in_line.copy()
        in_line[pair] = in_line[pair].sum()
    # On a glyph that came whole, a sure CNN has the last word: it may be the user's own.
    is_dot = alphabet.has_dot_glyph and verdict.label == labels[0]
    has_last_word = verdict.sure and not segment.is_cut and ink is segment.whole and not is_dot
    both = (in_line + _LEAST_CHANCE * in_line.sum()) * (alone + _LEAST_CHANCE)
    best = int(alone.argmax() if has_last_word else both.argmax())

    signs = detection.chances[FIRST_SIGN:WORD]
    doubt, seconded = verdict.doubt, in_line[alone.argmax()]
    if seconded < in_line.max() or not detection.is_digit:
        rival = labels[detection.kind] if detection.is_digit else "part of a word"
        doubt = f"Alone it looks like {verdict.label}, but in its line like {rival}."
    elif signs.sum() > 1 - _SURE_ALONE:  # the CNN cannot tell 1 from / or (
        doubt = doubt or f"It may be the sign {SIGNS[signs.argmax()]}."
    elif seconded * detection.presence < _SECONDED:
        doubt = doubt or "In its line it is not clear what it is, or where it begins and ends."
    confidence = alone[best] if doubt == verdict.doubt else (alone[best] + in_line[best]) / 2
    is_of_pair = min(alone[pair].sum(), in_line[best] * detection.presence) > _SURE_ALONE
    return Reading(
        ink,
        labels[best],
        float(confidence),
        doubt,
        is_of_pair=bool(is_of_pair),
        is_refused=bool(alone.max() < LEAST_GLYPH),
    )


def _chances(verdict: Verdict, labels: Sequence[str]) -> np.ndarray:
    scores = dict(verdict.ranking)
    return np.array([scores[label] for label in labels])
