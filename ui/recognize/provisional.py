"""What covers the answer and the cards while a stroke is still being drawn."""

from collections.abc import Sequence

from devcore.errors import ImageError
from devcore.imaging.glyph import prepare_glyph
from devcore.imaging.strokes import Stroke, render_strokes
from devcore.model import Model
from ui.figures.answer import provisional_answer
from ui.figures.cards import card_body, row_cells
from ui.figures.catalog import CATALOG
from ui.visit.drawing import SIDE

# On a phone the cards lie below the fold, so the telling half of each figure stands by the canvas.
_HALVES = {
    "segments-halftone": "left",
    "segments-binary": "right",
    "grid": "right",
    "terminals": "right",
    "dct": "right",
}


def provisional_slots(model: Model, strokes: Sequence[Stroke]) -> dict[str, str]:
    """Markup by `data-slot`. Half a glyph is never sure, so no other reading of it is tried."""
    try:
        glyph = prepare_glyph(render_strokes(strokes, SIDE, SIDE), model.alphabet)
    except ImageError:  # too little ink as yet
        return {"answer": provisional_answer(None, "")}
    verdicts = {name: method.classify([glyph])[0] for name, method in model.methods.items()}
    figures = {name: CATALOG[name].figure(verdict) for name, verdict in verdicts.items()}
    halves = "".join(
        f'<div class="{half}" data-figure-of="{name}"></div>' for name, half in _HALVES.items()
    )
    return {
        "answer": provisional_answer(verdicts.get("cnn"), f'<div class="halves">{halves}</div>'),
        "row": row_cells(verdicts, dict.fromkeys(verdicts, "so-far"), opens_lessons=False),
    } | {name: card_body(verdicts[name], figure, "so-far") for name, figure in figures.items()}
