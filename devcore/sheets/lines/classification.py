"""What each segment is, on the word of both networks: one saw its neighbours, one its detail."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from devcore.alphabets import ALPHABETS, Alphabet
from devcore.data.lines.classes import FIRST_SIGN, LINE_ALPHABETS, PAPER, SIGNS, STRUCK_OUT, WORD
from devcore.imaging.glyph import normalize
from devcore.imaging.marks import Mark
from devcore.methods.base import Method, Verdict, batches
from devcore.sheets.lines.segments import Segment

NOT_A_GLYPH = "It looks like a word, or like nothing in this alphabet."
_SURE_ALONE = 0.9  # for a sign or a dot, on which the CNN has nothing to say
_SECONDED = 0.7  # the line network's confidence in a digit that the CNN is sure of
_LEAST_CHANCE = 0.01  # neither network may veto the other outright
_CNN_FLOOR = 0.1  # the CNN has met few words, so it moves the odds of one at most tenfold
_LARGEST_DOT = 0.5  # of a digit; a larger zero is a ring, and needs the CNN to agree
_WIDEST_DIGIT = 1.5  # width over height; the CNN is asked about any narrower word
_STROKE_FOR_ONE = "latin", "arabic-indic", "persian"
_USUAL_ODDS = 8  # of a digit against a word, in the lines that the network learnt from
_PAGE_SWAY = 5  # how far a page of mostly words, or of none, may move those odds


@dataclass(frozen=True, eq=False)
class Reading:
    ink: Mark
    label: str | None = None  # None for a sign or a word
    confidence: float | None = None
    doubt: str | None = None
    sign: str | None = None
    upright: float = np.inf  # log-odds that it is not mirrored or turned
    is_of_pair: bool = False  # surely one of the alphabet's two ambiguous digits
    is_struck_out: bool = False
    other_alphabet: str | None = None  # that it is written in; `label` has its value

    @property
    def is_word(self) -> bool:
        return not self.label and not self.sign

    @property
    def is_sure_glyph(self) -> bool:
        return bool(self.label and not self.doubt)


def classify(method: Method, marks: Sequence[Mark]) -> list[Verdict]:
    glyphs = [normalize(mark, method.alphabet) for mark in marks]
    return [verdict for batch in batches(glyphs) for verdict in method.classify(batch)]


def read_segments(
    segments: Sequence[Segment], judge: Method, others: Mapping[Segment, str], better: str | None
) -> list[Reading]:
    """`others` has the alphabet of each digit that is not in the judge's; `better`, the page's."""
    kinds = np.array([segment.detection.kind for segment in segments])
    odds = ((kinds < FIRST_SIGN).sum() + _USUAL_ODDS) / ((kinds == WORD).sum() + 1)
    sway = float(np.clip(odds / _USUAL_ODDS, 1 / _PAGE_SWAY, _PAGE_SWAY))
    digits = list(filter(_may_be_digit, segments))
    verdicts = dict(zip(digits, classify(judge, [each.ink for each in digits]), strict=True))
    readings = []
    for segment in segments:
        verdict, alphabet = verdicts.get(segment), judge.alphabet
        own = _as_digit(segment, verdict, alphabet, sway) if verdict else _as_other(segment)
        if segment in others:
            own = _in_other_alphabet(segment, others[segment], own, alphabet)
        elif better and own.label and _in_other_alphabet(segment, better, own, alphabet) is not own:
            own = replace(own, doubt=f"Most of the page reads better as {ALPHABETS[better].title}.")
        doubt = own.doubt or (
            "A mark beside it was not read." if segment.is_beside_unread else None
        )
        readings.append(replace(own, doubt=doubt, upright=segment.detection.upright))
    return readings


def with_end_slashes_doubted(line: Sequence[Reading]) -> list[Reading]:
    """A slash stands between things. At either end of a line it is as likely a leaning 1."""
    return [
        replace(each, doubt=each.doubt or "It may be the sign / or a 1.")
        if each.sign == "/" and index in (0, len(line) - 1)
        else each
        for index, each in enumerate(line)
    ]


def _may_be_digit(segment: Segment) -> bool:
    is_narrow = segment.ink.box.width < _WIDEST_DIGIT * segment.ink.box.height
    return segment.detection.is_digit or (segment.detection.kind == WORD and is_narrow)


def _as_other(segment: Segment) -> Reading:
    detection = segment.detection
    sign = SIGNS[detection.kind - FIRST_SIGN] if FIRST_SIGN <= detection.kind < WORD else None
    if sign is None:
        return Reading(segment.ink, doubt=NOT_A_GLYPH, is_struck_out=detection.kind == STRUCK_OUT)
    doubt = (
        None
        if detection.confidence > _SURE_ALONE
        else f"It may be the sign {sign} or something else."
    )
    return Reading(segment.ink, doubt=doubt, sign=sign)


def _in_other_alphabet(segment: Segment, other: str, own: Reading, alphabet: Alphabet) -> Reading:
    """With the value that it has there. A zero is a zero in either, and stays as it was read."""
    chances = segment.detection.digits[LINE_ALPHABETS.index(other)]
    label = alphabet.labels[int(chances.argmax())]
    if label == own.label:
        return own
    doubt = f"Its number reads better as {ALPHABETS[other].title}."
    return Reading(segment.ink, label, float(chances.max()), doubt, other_alphabet=other)


def _as_digit(segment: Segment, verdict: Verdict, alphabet: Alphabet, sway: float) -> Reading:
    detection, scores = segment.detection, dict(verdict.ranking)
    labels, in_line = alphabet.labels, detection.chances[:FIRST_SIGN]
    is_small = segment.ink.box.side < _LARGEST_DOT * segment.line_height
    if alphabet.has_dot_glyph and detection.kind == 0 and is_small:
        # Only its size tells ٠ from ٥ or ١, and the CNN is shown every glyph at one size.
        doubt = None if detection.confidence > _SURE_ALONE else "It may be a zero, or only a speck."
        return Reading(segment.ink, labels[0], detection.confidence, doubt)

    alone = np.array([scores[label] for label in labels])
    # Both networks have learnt to pass over ruling, which is just what a plain 1 looks like.
    is_plain_one = alphabet.id in _STROKE_FOR_ONE and detection.kind == 1
    against = detection.chances[WORD : PAPER if is_plain_one else None].sum()
    as_word = against * (1 - alone.sum() + _CNN_FLOOR)
    if as_word > sway * in_line @ (alone + _CNN_FLOOR):
        return Reading(segment.ink, doubt=NOT_A_GLYPH)

    # Neighbours say nothing of which hand wrote a notch, so the CNN alone tells that pair apart.
    pair = [labels.index(label) for label in (alphabet.ambiguous or ())[:2]]
    if verdict.label in (alphabet.ambiguous or ()):
        in_line = in_line.copy()
        in_line[pair] = in_line[pair].sum()
    best = int(((in_line + _LEAST_CHANCE * in_line.sum()) * (alone + _LEAST_CHANCE)).argmax())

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
    return Reading(segment.ink, labels[best], float(confidence), doubt, is_of_pair=bool(is_of_pair))
