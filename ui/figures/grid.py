"""The card figure of the grid method."""

from devcore.methods.base import Verdict
from devcore.methods.grid import COLUMNS, ROWS, GridEvidence
from ui.figures.svg import bitmap, lattice, pair


def card(verdict: Verdict) -> str:
    evidence: GridEvidence = verdict.evidence
    cells = (
        f'<g transform="scale({60 / COLUMNS:g} {60 / ROWS:g})">{bitmap(evidence.cells, "blue")}</g>'
    )
    alt = f"The glyph under a 7 by 5 grid; {evidence.cells.sum()} cells are on"
    grid = lattice(ROWS, COLUMNS)
    return pair(alt, bitmap(evidence.image) + grid, cells + grid)
