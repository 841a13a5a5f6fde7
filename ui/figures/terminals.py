"""The card figure of the terminal-point method."""

from devcore.methods.base import Verdict
from devcore.methods.skeleton import Skeleton
from devcore.methods.traces.loops import closed_gaps
from ui.figures.svg import bitmap, box, dot, lattice, lines, pair


def card(verdict: Verdict) -> str:
    skeleton: Skeleton = verdict.evidence.skeleton
    return pair(_spoken(skeleton), _thinning(skeleton), _points(skeleton))


def _thinning(skeleton: Skeleton) -> str:
    return bitmap(skeleton.image, "soft") + bitmap(skeleton.types > 0)


def _points(skeleton: Skeleton) -> str:
    """A gap that was taken as closed is drawn, or an open hollow would be marked as a loop."""
    gaps = [[60 * share for share in (*gap.start, *gap.end)] for gap in closed_gaps(skeleton)]
    return "".join(
        [
            lattice(3, 3),
            bitmap(skeleton.types > 0),
            lines(gaps, "green", 1.2),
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
