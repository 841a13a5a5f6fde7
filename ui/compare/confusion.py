"""A confusion matrix in Plotly, where hover gives each cell's count."""

from collections import Counter
from collections.abc import Mapping, Sequence
from html import escape

import numpy as np
import plotly.graph_objects as go

from ui.figures.words import gloss, glossed


def confusion_figure(
    confusion: Mapping[str, Counter[str]], labels: Sequence[str], answers: Sequence[str]
) -> go.Figure:
    counts = np.array([[confusion[label][answer] for answer in answers] for label in labels])
    is_small = len(labels) <= 12
    heatmap = go.Heatmap(
        z=np.sqrt(
            counts / counts.sum(axis=1, keepdims=True)
        ),  # the root keeps rare mistakes visible
        x=[escape(glossed(answer), quote=False) for answer in answers],
        y=[escape(glossed(label), quote=False) for label in labels],
        text=np.where(counts > 0, counts.astype(str), ""),
        customdata=counts,
        texttemplate="%{text}" if is_small else "",
        hovertemplate="Written %{y}, read as %{x}: %{customdata}<extra></extra>",
        colorscale=[[0, "#f1f4fa"], [1, "#1d5fbf"]],
        textfont={"size": 14},
        showscale=False,
        xgap=1,
        ygap=1,
    )
    axis = {
        "type": "category",
        "dtick": 1,
        "fixedrange": True,
        "tickfont": {"size": 18 if is_small else 9},
        "showgrid": False,
    }
    stacked = {
        "tickangle": 0,
        "tickvals": heatmap.x,
        "ticktext": [f"{escape(answer, quote=False)}<br>{gloss(answer)}" for answer in answers],
    }
    return go.Figure(heatmap).update_layout(
        xaxis=axis
        | {"title": "Read as", "side": "top"}
        | (stacked if is_small else {"tickangle": -90}),
        yaxis=axis | {"title": "Written", "autorange": "reversed"},
        height=520 if is_small else 760,
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
    )
