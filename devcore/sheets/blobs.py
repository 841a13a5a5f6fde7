"""The grid paper's segmentation: Sobel edges, dilation and hole filling make a blob per glyph."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage

from devcore.imaging.marks import EIGHT_NEIGHBOURS, Box, Mark, joined, part_of
from devcore.sheets.page import Page, typical


@dataclass(frozen=True, eq=False)
class Blob:
    """Marks that lie so close that they are probably one glyph."""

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


def blob_stages(page: Page) -> BlobStages:
    writing = np.zeros(page.ink.strength.shape, dtype=bool)
    for mark in page.marks:
        writing[mark.box.slices] |= mark.strength > 0
    bits = writing.view(np.int8)
    edges = (ndimage.sobel(bits, axis=0) != 0) | (ndimage.sobel(bits, axis=1) != 0)
    widest_break = np.clip(1.2 * page.pen, 0.06 * page.mark_height, 0.14 * page.mark_height)
    dilated = ndimage.maximum_filter(edges, size=int(widest_break) | 1)
    # Labelling the paper is far faster than `binary_fill_holes`, and can spare a drawn frame.
    paper, _ = ndimage.label(~dilated)
    is_hole = np.bincount(paper.ravel()) < 1.2 * page.mark_height**2
    is_hole[np.concatenate([paper[0], paper[-1], paper[:, 0], paper[:, -1]])] = False
    return BlobStages(writing, edges, dilated, dilated | writing | is_hole[paper])


def find_blobs(page: Page) -> tuple[list[Blob], float]:
    """The blobs, and their usual height: truer than the marks' if strokes are broken."""
    labels, _ = ndimage.label(blob_stages(page).filled, EIGHT_NEIGHBOURS)
    groups: dict[int, list[Mark]] = {}
    for mark in page.marks:
        x, y = mark.points[0]
        groups.setdefault(labels[y, x], []).append(mark)
    blobs = [Blob(tuple(marks)) for marks in groups.values()]
    height = min(typical([blob.whole for blob in blobs])[0], 2.2 * page.mark_height)
    return [part for blob in blobs for part in _unstacked(blob, height)], height


def _unstacked(blob: Blob, height: float) -> list[Blob]:
    """Part glyphs of two rows that meet, where the ink between them is thinnest."""
    if blob.box.height < 1.9 * height:
        return [blob]
    ink, margin = np.count_nonzero(blob.whole.strength, axis=1), int(0.7 * height) + 1
    if len(ink) <= 2 * margin:
        return [blob]
    cut = margin + int(ink[margin:-margin].argmin())
    above = np.arange(len(ink))[:, None] < cut
    return [Blob((part_of(blob.whole, side),)) for side in (above, ~above)]
