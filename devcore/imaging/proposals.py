"""picture -> the few things that its glyph might be, each with how well it explains the picture.

Nothing here decides whether the ink is dark or light, the light even, or a line ruled.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from devcore.errors import NoInkError
from devcore.files.picture import Picture
from devcore.imaging.ink import BLANK, FAINTEST, ONLY_LINES, ROOMY, Ink, dark_ink, grey_of
from devcore.imaging.isolate import MOST_MARKS, isolate_glyph
from devcore.imaging.lighting import reduced
from devcore.imaging.marks import Box, Mark, find_marks, joined, rim_of
from devcore.imaging.morphology import dilated
from devcore.imaging.paper import Outline, find_outlines, without_desk
from devcore.imaging.ruling import are_ruling, erase_lines, find_ruling
from devcore.imaging.tight_crop import ink_as_it_stands
from devcore.imaging.tracing import Line

# None takes the light as even. The others flatten it, for a fat pen and for a fine one.
_WIDEST_STROKES = (None, 0.4, 0.08)
_COMPARED_SIDE = 64  # at this size grain has averaged out, and strokes have not
_SMALLEST_BOARD = 0.1  # of the picture; a smaller dark patch is a blot
_LEAST_FIT = 0.4  # for its share of the picture; what sprawls and explains less is shading


@dataclass(frozen=True, eq=False)
class Proposal:
    ink: Mark
    marks: list[Mark]  # all that is ink if this proposal is right
    fit: float  # the share of the picture's edges that it explains, 0 to 1


class _BlankRuling(Exception):
    """The picture is ruled, and nothing is written on it."""


def propose(picture: Picture, *, letters: bool) -> Iterator[Proposal]:
    """The likeliest first, each worked out only when asked for. Raises NoInkError if none."""
    grey = grey_of(picture.pixels)
    if int(grey.max()) - int(grey.min()) < FAINTEST:
        raise NoInkError(BLANK)
    has_writing, refusals = False, list[str]()
    is_drawing = _is_even(grey) and grey[0, 0] == 255  # on a screen: there is no desk to look for
    outlines = [] if is_drawing else find_outlines(grey, thorough=False)
    for outline in outlines:
        is_blot = not outline.is_sharp and outline.mask.mean() < _SMALLEST_BOARD
        if has_writing or is_blot or not outline.is_alone:
            continue
        for proposal in _on_paper(grey, outline, letters):
            has_writing = True
            yield proposal
        # The whole slip would pass for a zero. What runs out of the picture may be only light.
        if has_writing and not rim_of(outline.mask).any():
            yield from _as_it_stands(grey, letters)
            return
    for proposal in chain(_proposals(grey, letters, refusals), _as_it_stands(grey, letters)):
        has_writing = True
        yield proposal
    if not has_writing:
        raise NoInkError(refusals[0] if refusals else ONLY_LINES)


def _as_it_stands(grey: np.ndarray, letters: bool) -> Iterator[Proposal]:
    for is_dark in (True, False):
        if ink := ink_as_it_stands(grey, is_dark=is_dark):
            marks = find_marks(ink, ink.strength > ink.weak, most=MOST_MARKS)
            # Dust, or a glyph beside a toolbar, fills a picture too, but with no one mark.
            spans = any if letters else all  # the largest may be a headline
            if marks and spans(np.divide(marks[0].strength.shape, grey.shape) > 0.5):
                glyph = joined(marks)
                yield Proposal(glyph, marks, _fit(grey if is_dark else ~grey, glyph))


def _on_paper(grey: np.ndarray, outline: Outline, letters: bool) -> Iterator[Proposal]:
    cells = Box.of_mask(outline.mask)
    box = Box(*(side * outline.factor for side in cells))
    paper, is_paper = without_desk(grey[box.slices], outline.mask[cells.slices])
    for proposal in _proposals(paper, letters, []) if min(paper.shape) >= ROOMY / 2 else ():
        if _lies_within(proposal.ink, is_paper):
            marks = [_moved(mark, box) for mark in proposal.marks]
            yield Proposal(_moved(proposal.ink, box), marks, proposal.fit)


def _proposals(grey: np.ndarray, letters: bool, refusals: list[str]) -> Iterator[Proposal]:
    """Why a way of looking found nothing is added to `refusals`."""
    # The ground usually owns the rim, so the polarity in which the rim is light goes first.
    rim = rim_of(grey)
    is_rim_light = 2 * np.count_nonzero(rim > (int(grey.min()) + int(grey.max())) // 2) > len(rim)
    polarities = (grey, ~grey) if is_rim_light else (~grey, grey)
    is_even = _is_even(grey)  # then flattening has nothing to do
    for widest_stroke in _WIDEST_STROKES[: 1 if is_even else None]:
        for view in polarities[: 1 if is_even and rim[0] in (0, 255) else None]:
            try:
                found = _with_and_without_ruling(view, dark_ink(view, widest_stroke), letters)
                yield from (each for each in found if _is_writing(each, grey.shape))
            except _BlankRuling:
                refusals.append(ONLY_LINES)
                break  # the other polarity would offer the paper between the lines
            except NoInkError as error:
                refusals.append(str(error))


def _is_even(grey: np.ndarray) -> bool:
    """Whether the rim is all one shade, and most of the rest is too."""
    rim = rim_of(grey)
    return bool(rim.min() == rim.max() and 2 * np.count_nonzero(grey == rim[0]) > grey.size)


def _with_and_without_ruling(grey: np.ndarray, ink: Ink, letters: bool) -> Iterator[Proposal]:
    mask = ink.strength > ink.weak
    lines = find_ruling(mask)
    may_be_headline = letters and not are_ruling(lines, mask.shape)
    if not may_be_headline:
        yield from _without_ruling(grey, ink, mask, lines, letters)
    glyph, marks = isolate_glyph(ink, mask, letters=letters)
    yield Proposal(glyph, marks, _fit(grey, glyph))
    if may_be_headline:
        yield from _without_ruling(grey, ink, mask, lines, letters)


def _without_ruling(
    grey: np.ndarray, ink: Ink, mask: np.ndarray, lines: list[Line], letters: bool
) -> Iterator[Proposal]:
    """Lines that turn out to be the glyph's own strokes are put back."""
    while lines:
        rest = erase_lines(ink, mask, lines)
        try:
            glyph, marks = isolate_glyph(ink, rest, letters=letters)
        except NoInkError:
            if are_ruling(lines, mask.shape):
                raise _BlankRuling from None
            return
        ruled = [line for line in lines if line.runs_past(glyph.box)]
        if len(ruled) == len(lines):
            yield Proposal(glyph, marks, _fit(grey, glyph, ink.strength * (mask & ~rest)))
            return
        lines = ruled


def _fit(grey: np.ndarray, glyph: Mark, ruling: np.ndarray | int = 0) -> float:
    """Redraw the picture from the glyph and the ruling alone, and see how alike their edges are.

    A loop's hole leaves the loop's outside unexplained. The ground itself, taken for ink, would
    explain every edge, so a glyph also loses for the share of the rim that it covers.
    """
    redrawn = np.zeros_like(grey)
    redrawn[glyph.box.slices] = glyph.strength
    on_rim = glyph.edge_contact(grey.shape) / (2 * sum(grey.shape))
    factor = max(grey.shape) // _COMPARED_SIDE
    ours, theirs = _edges(reduced(redrawn | ruling, factor)), _edges(reduced(~grey, factor))
    shared = max(0.0, float(ours @ theirs))
    return shared**2 / (float(ours @ ours) * float(theirs @ theirs) + 1) * (1 - on_rim**3)


def _edges(pixels: np.ndarray) -> np.ndarray:
    values = pixels.astype(np.float32)
    return np.concatenate([values[1:] - values[:-1], values[:, 1:] - values[:, :-1]], axis=None)


def _is_writing(proposal: Proposal, shape: tuple[int, ...]) -> bool:
    return proposal.fit > _LEAST_FIT * (proposal.ink.box.side / max(shape)) ** 2


def _lies_within(mark: Mark, is_paper: np.ndarray) -> bool:
    """Writing that reaches the paper's edge shows that the "desk" was a shadow, or a stroke."""
    rows, columns = dilated(np.pad(mark.strength > 0, 2), 5).nonzero()
    return bool(np.pad(is_paper, 2)[rows + mark.box.top, columns + mark.box.left].all())


def _moved(mark: Mark, origin: Box) -> Mark:
    return replace(mark, box=mark.box.shifted(origin.left, origin.top))
