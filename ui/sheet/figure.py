"""A read page in Plotly, where zoom and hover help."""

import base64
import io
from collections.abc import Sequence

import plotly.graph_objects as go
from PIL import Image

from devcore.files.picture import Picture
from devcore.sheets.results import UNKNOWN, SheetGlyph
from ui.figures.words import percent

_PREVIEW = 1600
_SURE, _UNSURE = "#1d5fbf", "#d9480f"


def page_figure(picture: Picture, glyphs: Sequence[tuple[int, SheetGlyph]]) -> go.Figure:
    """Each glyph comes with the index that a click on it reports."""
    figure = go.Figure()
    for is_sure, colour, dash in ((True, _SURE, "solid"), (False, _UNSURE, "dot")):
        own = [(index, glyph) for index, glyph in glyphs if glyph.sure == is_sure]
        boxes = [glyph.box for _, glyph in own]
        figure.add_scatter(
            x=[x for b in boxes for x in (b.left, b.right, b.right, b.left, b.left, None)],
            y=[y for b in boxes for y in (b.top, b.top, b.bottom, b.bottom, b.top, None)],
            mode="lines",
            line={"color": colour, "width": 1.5 if is_sure else 3, "dash": dash},
            hoverinfo="skip",
        )
        figure.add_scatter(
            x=[(b.left + b.right) / 2 for b in boxes],
            y=[b.top for b in boxes],
            mode="markers+text",
            marker={"size": 4, "color": colour},
            text=[(glyph.label or "") + ("" if is_sure else UNKNOWN) for _, glyph in own],
            textposition="top center",
            textfont={"color": colour, "size": 17 if len(glyphs) < 60 else 12, "weight": 700},
            customdata=[index for index, _ in own],
            hovertext=[_hover(glyph) for _, glyph in own],
            hoverinfo="text",
            unselected={"marker": {"opacity": 1}, "textfont": {"color": colour}},
        )
    height, width = (side * picture.scale for side in picture.pixels.shape[:2])
    figure.add_layout_image(
        source=_preview(picture),
        x=0,
        y=0,
        sizex=width,
        sizey=height,
        xref="x",
        yref="y",
        sizing="stretch",
        layer="below",
    )
    figure.update_xaxes(range=[0, width], visible=False)
    figure.update_yaxes(range=[height, 0], visible=False, scaleanchor="x")
    figure.update_layout(
        showlegend=False,
        margin={"l": 0, "r": 0, "t": 28, "b": 0},
        height=int(min(560, 120 + 520 * height / width)),
        hoverdistance=40,
        dragmode="zoom",
    )
    return figure


def _preview(picture: Picture) -> str:
    image = Image.fromarray(picture.pixels)
    image.thumbnail((_PREVIEW, _PREVIEW), Image.Resampling.BILINEAR)
    image.save(buffer := io.BytesIO(), "JPEG", quality=70)
    return "data:image/jpeg;base64," + base64.b64encode(buffer.getvalue()).decode()


def _hover(glyph: SheetGlyph) -> str:
    facts = [glyph.label or "no reading", f"row {glyph.row}, number {glyph.number}"]
    if glyph.confidence is not None:
        facts.append(f"confidence {percent(glyph.confidence)}")
    return "<br>".join([*facts, glyph.doubt or ""])
