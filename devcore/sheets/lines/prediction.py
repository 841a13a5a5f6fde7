"""Showing a line to the line network."""

from dataclasses import dataclass

import numpy as np

from devcore.alphabets import Alphabet
from devcore.data.lines.classes import STRIP_HEIGHT
from devcore.imaging.marks import joined
from devcore.networks.linenet import LineMaps, load_line_network
from devcore.sheets.layout.strips import Midline
from devcore.sheets.layout.text_lines import TextLine
from devcore.sheets.lines.detections import Detection, averaged, detect
from devcore.sheets.paper.page import Page

_ZOOMS = (0.84, 1.2)  # for a closer prediction, besides 1


@dataclass(frozen=True, eq=False)
class Prediction:
    midline: Midline
    maps: LineMaps
    detections: list[Detection]


def predict(line: TextLine, page: Page, alphabet: Alphabet) -> Prediction:
    maps = _maps(line, line.midline, page, alphabet)
    return Prediction(line.midline, maps, detect(maps))


def predict_at_three_sizes(
    line: TextLine, midline: Midline, page: Page, alphabet: Alphabet
) -> Prediction:
    """The mean of three predictions, each at its own size."""
    others = [(zoom, _maps(line, midline.zoomed(zoom), page, alphabet)) for zoom in _ZOOMS]
    maps = averaged(_maps(line, midline, page, alphabet), others)
    return Prediction(midline, maps, detect(maps))


def _maps(line: TextLine, midline: Midline, page: Page, alphabet: Alphabet) -> LineMaps:
    if line.cell:
        content = joined(line.marks)
        strip = midline.strip(content.strength, content.box[:2])
    else:  # with its ruling, which may be the headline of a word
        strip = midline.strip(page.view.strength)
    points = np.concatenate([mark.points for mark in line.marks]) + 0.5
    across, down = midline.to_strip(*points.T)
    rows, columns = down.clip(0, STRIP_HEIGHT - 1), across.clip(0, strip.shape[1] - 1)
    darkness = np.quantile(strip[rows.astype(int), columns.astype(int)], 0.95)
    return load_line_network().run((strip / max(1, darkness)).clip(0, 1.5), alphabet.id)
