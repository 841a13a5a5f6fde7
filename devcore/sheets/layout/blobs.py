"""The grid paper's segmentation: Sobel edges, dilation and hole filling make a blob per glyph."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage

from devcore.imaging.marks import EIGHT_NEIGHBOURS, Box, Mark, joined, part_of
from devcore.imaging.morphology import dilated
from devcore.sheets.paper.page import Page, typical
from devcore.sheets.paper.sizes import GLYPH_SIZED

_WIDEST_BREAK = 0.14  # glyph heights; dilation closes a break in a stroke of about this much
_TWO_ROWS = 1.9  # glyph heights; a taller blob holds glyphs of two rows


@dataclass(frozen=True, eq=False)
class Blob:
    """Marks that lie so close that they are probably one glyph, or one word."""

    marks: tuple[Mark, ...]

    @cached_property
    def box(self) -> Box:
        return Box.around([mark.box for mark in self.marks])

    @cached_property
    def whole(self) -> Mark:
        return joined(self.marks)


@dataclass(frozen=True, eq=False)
class BlobStages:
    writing: np.ndarray
    edges: np.ndarray
    dilated: np.ndarray
    filled: np.ndarray


def blob_stages(marks: Sequence[Mark], page: Page, region: Box) -> BlobStages:
    """Within a region of the page that holds the marks."""
    writing = np.zeros((region.height, region.width), dtype=bool)
    for mark in marks:
        writing[mark.box.shifted(-region.left, -region.top).slices] |= mark.strength > 0
    edges = _sobel_edges(writing)
    thick = dilated(edges, _WIDEST_BREAK * page.mark_height)
    # Labelling the paper is far faster than `binary_fill_holes`.
    paper, count = ndimage.label(~thick)
    is_hole = np.ones(count + 1, dtype=bool)
    is_hole[np.concatenate([paper[0], paper[-1], paper[:, 0], paper[:, -1]])] = False
    return BlobStages(writing, edges, thick, thick | writing | is_hole[paper])


def find_blobs(marks: Sequence[Mark], page: Page) -> tuple[list[Blob], float]:
    """The blobs, and their usual height: truer than the marks' where letters have loose parts."""
    left, top, right, bottom = Box.around([mark.box for mark in marks])
    region = Box(left - 1, top - 1, right + 1, bottom + 1)
    labels, _ = ndimage.label(blob_stages(marks, page, region).filled, EIGHT_NEIGHBOURS)
    groups: dict[int, list[Mark]] = {}
    for mark in marks:
        x, y = mark.points[0] - region[:2]
        groups.setdefault(labels[y, x], []).append(mark)
    blobs = [Blob(tuple(own)) for own in groups.values()]
    # With no third row to go by, two rows of marks may be one that a crease has halved.
    if page.cells or region.height > (_TWO_ROWS + 1) * page.mark_height:
        blobs = [part for blob in blobs for part in _unstacked(blob, page.mark_height)]
    return blobs, max(page.mark_height, typical([blob.whole for blob in blobs])[0])


def _sobel_edges(writing: np.ndarray) -> np.ndarray:
    """Where either gradient is not 0. SciPy's `sobel` takes ten times as long on a page of bits."""
    bits = np.pad(writing, 1).view(np.int8)
    across, down = bits[:, 2:] - bits[:, :-2], bits[2:] - bits[:-2]
    across = across[:-2] + 2 * across[1:-1] + across[2:]
    down = down[:, :-2] + 2 * down[:, 1:-1] + down[:, 2:]
    return (across != 0) | (down != 0)


def _unstacked(blob: Blob, height: float) -> list[Blob]:
    """Part the glyphs of two rows: mark from mark, and where they touch, at the thinnest ink."""
    if blob.box.height < _TWO_ROWS * height:
        return [blob]
    if sum(mark.box.height > GLYPH_SIZED * height for mark in blob.marks) > 1:
        return [part for mark in blob.marks for part in _unstacked(Blob((mark,)), height)]
    ink, margin = np.count_nonzero(blob.whole.strength, axis=1), int(0.7 * height) + 1
    if len(ink) <= 2 * margin:
        return [blob]
    cut = margin + int(ink[margin:-margin].argmin())
    above = np.arange(len(ink))[:, None] < cut
    return [Blob((part_of(blob.whole, side),)) for side in (above, ~above)]
