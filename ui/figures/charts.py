"""Curves, and the colours that tell series apart."""

from collections.abc import Mapping, Sequence

from ui.figures.svg import curve, figure, label, lines

SERIES = ("blue", "orange", "green", "purple")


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
