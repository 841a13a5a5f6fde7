"""Where the page is, and which way up: each crop and turn is proposed, and the networks choose."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from devcore.errors import ImageError, NoInkError
from devcore.files.picture import Picture
from devcore.methods.base import Method
from devcore.sheets.layout.text_lines import Row, TextLine, lay_out
from devcore.sheets.lines.classification import Reading
from devcore.sheets.lines.letters import read_letters
from devcore.sheets.lines.prediction import Prediction, predict
from devcore.sheets.paper.crops import propose_crops
from devcore.sheets.paper.page import Page, clean_page
from devcore.sheets.paper.view import View, view_of

_SAMPLE = 300  # glyph heights of writing are enough to tell the way up
# All in log-odds that writing is upright.
_MOST_PER_GLYPH = 3.0  # one writer's glyphs are not independent witnesses
_PLAINLY_UPRIGHT = 1.2  # on average; no other turn is tried
_CLEARLY_BETTER = 9.0  # in all, which takes more than one glyph


@dataclass(frozen=True, eq=False)
class PageProposal:
    """A first look at the page, one way up."""

    turn: int
    page: Page
    rows: list[Row]
    predictions: dict[TextLine, Prediction]  # for numerals: at a sample of the lines
    letters: dict[TextLine, list[Reading]]  # for letters
    votes: list[float]  # each glyph's, for this way up
    word_votes: list[float]
    refusal: str | None = None  # why a likelier crop held nothing

    @property
    def support(self) -> float:
        """Words only break ties: it is the glyphs that have to be read."""
        return sum(self.votes) + float(
            np.clip(sum(self.word_votes), -_CLEARLY_BETTER, _CLEARLY_BETTER)
        )

    @property
    def is_plainly_upright(self) -> bool:
        votes = self.votes if len(self.votes) > 2 else self.votes + self.word_votes
        return sum(votes) > _PLAINLY_UPRIGHT * len(votes)


def _proposal(view: View, turn: int, judge: Method) -> PageProposal:
    page = clean_page(view.turned(turn))
    rows = lay_out(page)
    lines = [line for row in rows for line in row.lines]
    voters = [line for row in rows if not row.is_faint for line in row.lines]
    if judge.alphabet.has_letters:
        letters = {line: read_letters(line, judge) for line in lines}
        votes = [_MOST_PER_GLYPH if not g.doubt else -1.0 for p in voters for g in letters[p]]
        return PageProposal(turn, page, rows, {}, letters, votes, [])
    length = sum((p.midline.right - p.midline.left) / p.midline.height for p in voters)
    sample = voters[:: 1 + int(length / _SAMPLE)]
    predictions = {line: predict(line, page, judge.alphabet) for line in sample}
    detections = [
        detection for prediction in predictions.values() for detection in prediction.detections
    ]
    odds = np.clip(
        [detection.upright for detection in detections], -_MOST_PER_GLYPH, _MOST_PER_GLYPH
    )
    is_digit = np.array([detection.is_digit for detection in detections], dtype=bool)
    return PageProposal(
        turn, page, rows, predictions, {}, odds[is_digit].tolist(), odds[~is_digit].tolist()
    )


def best_proposal(picture: Picture, judge: Method, *, may_turn: bool) -> PageProposal:
    """The likeliest crop as it lies, unless another reads clearly better. Raises ImageError."""
    best, refusals, needed = None, list[ImageError](), -np.inf
    for crop in propose_crops(picture):
        try:
            other = _upright(view_of(crop), judge, may_turn)
            if other.support > needed:
                best = replace(other, refusal=str(refusals[0])) if refusals else other
        except ImageError as error:
            refusals.append(error)
        reads_well = best and (best.is_plainly_upright or best.support > _CLEARLY_BETTER)
        if reads_well and not crop.may_be_part:
            break
        needed = _to_replace(best)
    if best is None:
        raise refusals[0]
    return best


def _upright(view: View, judge: Method, may_turn: bool) -> PageProposal:
    best = _proposal(view, 0, judge)
    needed = _to_replace(best)
    for turn in (90, 270, 180) if may_turn else ():
        if best.is_plainly_upright:
            break
        with suppress(NoInkError):
            if (other := _proposal(view, turn, judge)).support > needed:
                best, needed = other, other.support
    return best


def _to_replace(proposal: PageProposal | None) -> float:
    """The support that a less likely proposal needs."""
    return max((proposal.support if proposal else 0) + _CLEARLY_BETTER, _CLEARLY_BETTER / 2)
