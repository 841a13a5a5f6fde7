"""Figures of the terminal-point method."""

from devcore.methods.base import Verdict
from devcore.methods.skeleton import PixelType, Skeleton
from ui.figures.svg import bitmap, box, dot, lattice, pair, panel

_TYPE_STYLES = {
    PixelType.CONNECTION: "ink",
    PixelType.TERMINAL: "orange",
    PixelType.SPLIT: "blue",
    PixelType.CROSS: "purple",
}
TYPE_KEY = " ".join(
    f'<span class="key {style}">■</span> {kind.name.lower()}'
    for kind, style in _TYPE_STYLES.items()
)
POINT_KEY = (
    '<span class="key orange">●</span> terminal <span class="key blue">■</span> junction '
    '<span class="key green">○</span> loop, or nearly one'
)


def card(verdict: Verdict) -> str:
    skeleton: Skeleton = verdict.evidence.skeleton
    return pair(_spoken(skeleton), _thinning(skeleton), _points(skeleton))


def thinning(skeleton: Skeleton) -> str:
    spurs = bitmap(skeleton.thinned & (skeleton.types == 0), "orange")
    return panel("The glyph with its skeleton; pruned spurs are marked", _thinning(skeleton), spurs)


def pixel_types(skeleton: Skeleton) -> str:
    parts = [
        bitmap(skeleton.types == kind, style + " fat" * (style != "ink"))
        for kind, style in _TYPE_STYLES.items()
    ]
    return panel("Each skeleton pixel, coloured by its type", *parts)


def regions(skeleton: Skeleton) -> str:
    return panel(_spoken(skeleton), _points(skeleton))


def _thinning(skeleton: Skeleton) -> str:
    return bitmap(skeleton.image, "soft") + bitmap(skeleton.types > 0)


def _points(skeleton: Skeleton) -> str:
    return "".join(
        [
            lattice(3, 3),
            bitmap(skeleton.types > 0),
            *(box(60 * x - 2.4, 60 * y - 2.4, 4.8, 4.8, "blue") for x, y in skeleton.junctions),
            *(dot(60 * x, 60 * y, 3, "orange") for x, y in skeleton.terminals),
            *(dot(60 * x, 60 * y, 2, "outline green") for x, y in skeleton.loops),
        ]
    )


def _spoken(skeleton: Skeleton) -> str:
    return (
        f"The skeleton. Terminals: {len(skeleton.terminals)}, junctions: "
        f"{len(skeleton.junctions)}, loops: {len(skeleton.loops)}"
    )
