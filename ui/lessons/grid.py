"""The 7 x 5 grid, with cells to flip."""

import numpy as np
import streamlit as st

from devcore.methods.grid import INK_SHARE, GridEvidence, grid_cells
from ui.figures.charts import network, output_bars
from ui.figures.grid import glyph_under_grid
from ui.lessons.subject import Subject
from ui.widgets.step import show_figures, step

SOURCE = (grid_cells,)


def walk(subject: Subject) -> None:
    evidence: GridEvidence = subject.verdict.evidence
    glyph, flips = st.session_state.get("flips", (None, None))
    if glyph is not subject.result.glyph:
        flips = np.zeros_like(evidence.cells)
        st.session_state["flips"] = subject.result.glyph, flips
    cells = evidence.cells ^ flips
    (verdict,) = subject.method.classify_cells(cells[None], evidence.image[None])

    left, right = step(
        "1. The glyph becomes 35 bits",
        f"A cell is on when ink covers over {INK_SHARE:.0%} of it. Nothing else is kept. **Click "
        "a cell to flip it**, and watch the prediction move. How few flips change the answer?",
    )
    left.markdown(f"Flipped cells: **{flips.sum()}**. The network now reads **{verdict.label}**.")
    left.button("Undo the flips", on_click=flips.fill, args=[False], disabled=not flips.any())
    picture, board, outputs = right.columns(3, vertical_alignment="center")
    show_figures(picture, (glyph_under_grid(evidence), "The glyph"))
    with board.container(key="cells"):
        for (row, column), is_on in np.ndenumerate(cells):
            st.button(
                f"Row {row + 1}, column {column + 1}: {'on' if is_on else 'off'}",
                key=f"cell-{row}-{column}",
                type="primary" if is_on else "secondary",
                on_click=flips.__setitem__,
                args=[(row, column), not flips[row, column]],
                width="stretch",
            )
    show_figures(
        outputs,
        (
            output_bars(verdict.evidence.layers[-1], subject.labels, "Outputs"),
            "The strongest outputs",
        ),
    )

    _, right = step(
        "2. A network weighs the bits",
        "Each hidden unit adds up the 35 bits with weights of its own, and each output adds up the "
        "hidden units. The paper trains on clean bits, then on noisy ones, then on clean ones "
        "again, hoping that a wrong cell will matter less. The Compare page tests that hope.",
    )
    show_figures(
        right,
        (network(verdict.evidence.layers, subject.labels), "Stronger colour is more active."),
        wide=True,
    )
