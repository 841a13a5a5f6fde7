"""Figures of the grid method."""

from devcore.methods.base import Verdict
from devcore.methods.grid import COLUMNS, ROWS, GridEvidence
from ui.figures.svg import bitmap, lattice, pair, panel


def card(verdict: Verdict) -> str:
    evidence: GridEvidence = verdict.evidence
    cells = (
        f'<g transform="scale({60 / COLUMNS:g} {60 / ROWS:g})">{bitmap(evidence.cells, "blue")}</g>'
    )
    alt = f"The glyph under a 7 by 5 grid; {evidence.cells.sum()} cells are on"
    return pair(alt, _under_grid(evidence), cells + lattice(ROWS, COLUMNS))


def glyph_under_grid(evidence: GridEvidence) -> str:
    return panel("The glyph under a 7 by 5 grid", _under_grid(evidence))


def _under_grid(evidence: GridEvidence) -> str:
    return bitmap(evidence.image) + lattice(ROWS, COLUMNS)
