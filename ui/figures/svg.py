"""The few shapes from which all figures are made. Their classes are styled in style.css."""

import base64
from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np

from devcore.files.picture import png_bytes
from ui.figures.words import text

Segment = Sequence[float]  # x1, y1, x2, y2


def figure(width: float, height: float, alt: str, *parts: str) -> str:
    box = f"-1 -1 {width + 2:g} {height + 2:g}"
    return (
        f'<svg class="figure" viewBox="{box}" role="img" '
        f'aria-label="{text(alt)}">{"".join(parts)}</svg>'
    )


def panel(alt: str, *parts: str) -> str:
    """A square figure on paper, in the glyph's own pixels."""
    return figure(66, 66, alt, tile(0, *parts))


def pair(alt: str, left: str, right: str) -> str:
    """Two 60-pixel drawings side by side, as on a card."""
    return figure(136, 66, alt, tile(0, left), tile(70, right))


def tile(left: float, *parts: str) -> str:
    paper = '<rect class="paper" x="-3" y="-3" width="66" height="66" rx="3"/>'
    return moved(left + 3, 3, paper, *parts)


def moved(across: float, down: float, *parts: str, scale: float = 1) -> str:
    return f'<g transform="translate({across:g} {down:g}) scale({scale:g})">{"".join(parts)}</g>'


def bitmap(mask: np.ndarray, style: str = "ink") -> str:
    """A boolean image as one path, with a rectangle for each run of pixels."""
    changes = np.diff(mask.astype(np.int8), axis=1, prepend=0, append=0)
    (rows, starts), (_, stops) = np.nonzero(changes > 0), np.nonzero(changes < 0)
    steps = np.diff([starts, rows], prepend=0)  # they repeat, and so compress, as places do not
    numbers = np.column_stack([*steps, stops - starts, stops - starts]).ravel().tolist()
    runs = "m%d %dh%dv1h-%dz" * len(rows) % tuple(numbers)  # far faster than a run at a time
    return f'<path class="{style}" d="{runs}"/>'


def shades(levels: np.ndarray, style: str = "ink") -> str:
    """Levels from 0 to 1 as the opacity of a colour, so that it suits either theme."""
    alpha = np.rint(levels.clip(0, 1) * 7).astype(np.uint8) * 36  # few steps make a small PNG
    tint = (
        f'<filter id="tint-{style}" x="0" y="0" width="1" height="1" '
        'color-interpolation-filters="sRGB">'
        f'<feFlood class="{style}"/><feComposite in2="SourceAlpha" operator="in"/></filter>'
    )
    return f'{tint}<g filter="url(#tint-{style})">{raster(np.dstack([0 * alpha, alpha]))}</g>'


def raster(pixels: np.ndarray) -> str:
    return f'<image width="{pixels.shape[1]}" height="{pixels.shape[0]}" href="{png_uri(pixels)}"/>'


def png_uri(pixels: np.ndarray) -> str:
    return "data:image/png;base64," + base64.b64encode(png_bytes(pixels)).decode()


def lines(segments: Iterable[Segment], style: str, width: float = 0.4) -> str:
    ends = (
        segments.tolist() if isinstance(segments, np.ndarray) else segments
    )  # floats print faster
    moves = "".join(f"M{a:.4g} {b:.4g}L{c:.4g} {d:.4g}" for a, b, c, d in ends)
    return f'<path class="line {style}" stroke-width="{width:g}" d="{moves}"/>'


def curve(points: Iterable[Sequence[float]], style: str, width: float) -> str:
    places = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline class="line {style}" stroke-width="{width:g}" points="{places}"/>'


@cache
def lattice(rows: int, columns: int, side: float = 60) -> str:
    level = [(0, y, side, y) for y in np.linspace(0, side, rows + 1)]
    upright = [(x, 0, x, side) for x in np.linspace(0, side, columns + 1)]
    return lines(level + upright, "guide", 0.3)


def box(left: float, top: float, width: float, height: float, style: str) -> str:
    place = f'x="{left:.4g}" y="{top:.4g}" width="{width:.4g}" height="{height:.4g}"'
    return f'<rect class="{style}" {place}></rect>'


def dot(x: float, y: float, radius: float, style: str) -> str:
    return f'<circle class="{style}" cx="{x:.4g}" cy="{y:.4g}" r="{radius:g}"/>'


def label(
    x: float, y: float, words: object, size: float, anchor: str = "middle", style: str = "ink"
) -> str:
    place = f'x="{x:.4g}" y="{y:.4g}" font-size="{size:g}" text-anchor="{anchor}"'
    return f'<text class="{style}" {place}>{text(words)}</text>'
