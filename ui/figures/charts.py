"""Bars, curves and networks."""

from collections.abc import Mapping, Sequence

import numpy as np

from ui.figures.svg import box, curve, figure, label, lines

SERIES = ("blue", "orange", "green", "purple")


def bars(
    rows: Sequence[tuple[str, float, str]], alt: str, *, full: float = 1, chosen: str | None = None
) -> str:
    """A bar for each (name, value, caption)."""
    parts = []
    for index, (name, value, caption) in enumerate(rows):
        top, length = 13 * index, 86 * value / full
        parts += [
            label(8, top + 6, name, 9.5),
            box(19, top + 1.5, max(length, 0.4), 9, "blue" if name == chosen else "soft"),
            label(22 + length, top + 6, caption, 7.5, "start"),
        ]
    spoken = ", ".join(f"{name} {caption}" for name, _, caption in rows)
    return figure(132, 13 * len(rows), f"{alt}: {spoken}", *parts)


def output_bars(
    outputs: np.ndarray, labels: Sequence[str], alt: str, shown: Sequence[int] = ()
) -> str:
    """The strongest outputs of a network, or those in `shown`."""
    order = list(shown) or np.argsort(-outputs)[:6].tolist()
    rows = [(labels[index], float(outputs[index]), f"{outputs[index]:.2f}") for index in order]
    return bars(rows, alt, chosen=labels[int(outputs.argmax())])


def network(layers: Sequence[np.ndarray], labels: Sequence[str]) -> str:
    """A row of units per layer, each as dark as it is active. Hover gives the number."""
    parts = []
    for depth, layer in enumerate(layers):
        is_output = depth == len(layers) - 1
        units = np.sort(np.argsort(-layer)[:12]) if is_output else np.arange(len(layer))
        pitch, top = min(20, 240 / len(units)), 33 * depth
        kind = "outputs" if is_output else "hidden units" if depth else "inputs"
        shown = f", the strongest {len(units)}" if len(units) < len(layer) else ""
        parts.append(label(0, top + 5, f"{len(layer)} {kind}{shown}", 7.5, "start"))
        for place, unit in enumerate(units):
            cell = (place * pitch, top + 11, pitch * 0.85, 14)
            hint = f"{layer[unit]:.2f}"
            parts += [
                box(*cell, "paper"),
                box(*cell, "blue" if depth else "ink", hint, float(layer[unit])),
            ]
            if is_output:
                parts.append(label(cell[0] + cell[2] / 2, top + 33, labels[unit], 10))
    winner = labels[int(layers[-1].argmax())]
    return figure(
        240, 33 * len(layers) + 8, f"The network's activations; {winner} is strongest", *parts
    )


def loss_curves(curves: Mapping[str, Sequence[tuple[float, float]]]) -> str:
    """Each network's (share of training done, loss) so far."""
    highest = max((loss for points in curves.values() for _, loss in points), default=0.5) or 1
    parts = [
        lines([(26, 4, 26, 104), (26, 104, 296, 104)], "guide", 0.8),
        label(22, 6, f"{highest:.2f}", 8, "end"),
        label(22, 103, "0", 8, "end"),
        label(161, 113, "training, from start to end", 8),
    ]
    for index, (name, points) in enumerate(curves.items()):
        places = [(26 + 270 * done, 104 - 100 * loss / highest) for done, loss in points]
        caption = f"{name}: error {points[-1][1]:.3f}"
        parts += [
            curve(places, SERIES[index], 1.6),
            label(296, 8 + 11 * index, caption, 8.5, "end", SERIES[index]),
        ]
    return figure(300, 120, "The error on the training samples, as training goes on", *parts)
