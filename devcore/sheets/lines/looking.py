"""Showing a line to the line network."""

from dataclasses import dataclass

import numpy as np

from devcore.alphabets import Alphabet
from devcore.data.lines.classes import STRIP_HEIGHT
from devcore.imaging.marks import joined
from devcore.networks.linenet import LineMaps, load_line_network
from devcore.sheets.layout.strips import Course
from devcore.sheets.layout.text_lines import TextLine
from devcore.sheets.lines.spots import Spot, averaged, find_spots
from devcore.sheets.paper.page import Page

_ZOOMS = (0.84, 1.2)  # for a closer look, besides 1


@dataclass(frozen=True, eq=False)
class Look:
    course: Course
    maps: LineMaps
    spots: list[Spot]


def look_at(line: TextLine, page: Page, alphabet: Alphabet) -> Look:
    maps = _maps(line, line.course, page, alphabet)
    return Look(line.course, maps, find_spots(maps))


def look_closer(line: TextLine, course: Course, page: Page, alphabet: Alphabet) -> Look:
    """The mean of three looks, each at its own size."""
    others = [(zoom, _maps(line, course.zoomed(zoom), page, alphabet)) for zoom in _ZOOMS]
    maps = averaged(_maps(line, course, page, alphabet), others)
    return Look(course, maps, find_spots(maps))


def _maps(line: TextLine, course: Course, page: Page, alphabet: Alphabet) -> LineMaps:
    if line.cell:
        content = joined(line.marks)
        strip = course.strip(content.strength, content.box[:2])
    else:  # with its ruling, which may be the headline of a word
        strip = course.strip(page.view.strength)
    points = np.concatenate([mark.points for mark in line.marks]) + 0.5
    across, down = course.to_strip(*points.T)
    rows, columns = down.clip(0, STRIP_HEIGHT - 1), across.clip(0, strip.shape[1] - 1)
    darkness = np.quantile(strip[rows.astype(int), columns.astype(int)], 0.95)
    return load_line_network().run((strip / max(1, darkness)).clip(0, 1.5), alphabet.id)
