"""What a page looks like at each step of finding its writing, to be shown."""

from dataclasses import dataclass

import numpy as np

from devcore.files.picture import Picture
from devcore.imaging.marks import Box
from devcore.sheets.layout.blobs import BlobStages, blob_stages
from devcore.sheets.layout.text_lines import lay_out
from devcore.sheets.paper.crops import propose_crops
from devcore.sheets.paper.page import clean_page
from devcore.sheets.paper.view import view_of


@dataclass(frozen=True, eq=False)
class PageStages:
    flattened: np.ndarray  # uint8 ink strength
    is_on_desk: bool
    levelled: np.ndarray
    skew: float
    blobs: BlobStages
    bands: np.ndarray  # true along each line, as high as its glyphs


def page_stages(picture: Picture) -> PageStages:
    """Raises ImageError where there is no writing."""
    view = view_of(next(propose_crops(picture)))
    page = clean_page(view)
    height, width = page.view.strength.shape
    bands = np.zeros((height, width), dtype=bool)
    for line in (line for row in lay_out(page) for line in row.lines):
        midline, columns = line.midline, line.box.slices[1]
        levels = np.interp(np.arange(width)[columns], *midline.path)
        bands[:, columns] |= np.abs(np.arange(height)[:, None] - levels) < 0.6 * midline.height
    blobs = blob_stages(page.marks, page, Box(0, 0, width, height))
    return PageStages(view.strength, view.is_on_desk, page.view.strength, page.skew, blobs, bands)
