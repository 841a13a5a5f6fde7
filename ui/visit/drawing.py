"""A drawing's strokes. They are kept on the server, so that they outlive the canvas."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from devcore.imaging.strokes import Stroke, render_strokes

SIDE = 300  # the canvas is not responsive, and this fits a phone
INKS = {"Black": "#111111", "Grey": "#707070", "Pencil": "#a8a8a8"}
MOST_STROKES = 200
FabricPath = dict[str, Any]


@dataclass(eq=False)
class Drawing:
    name: str
    paths: list[FabricPath] = field(default_factory=list)
    pen: int = 12
    ink: str = "Black"
    version: int = 0  # changes with the strokes
    _aside: list[FabricPath] = field(default_factory=list)  # cleared, but Undo brings it back
    mounted: list[FabricPath] = field(default_factory=list)  # what the widget started from
    _mounts: int = 0

    @property
    def key(self) -> str:
        return f"{self.name}-{self._mounts}"

    @property
    def can_undo(self) -> bool:
        return bool(self.paths or self._aside)

    def picture(self) -> np.ndarray:
        return render_strokes(map(_stroke, self.paths), SIDE, SIDE)

    def undo(self) -> None:
        if self.paths:
            self._replace(self.paths[:-1])
        else:
            self.bring_back()

    def set_aside(self) -> None:
        self._aside = self.paths or self._aside
        self._replace([])

    def bring_back(self) -> None:
        self._replace(self.paths or self._aside)
        self._aside = []

    def _replace(self, paths: list[FabricPath]) -> None:
        """A new key is the one sure way to change what the widget shows."""
        self.paths, self.version, self._mounts = paths, self.version + 1, self._mounts + 1


def _stroke(path: FabricPath) -> Stroke:
    """A Fabric.js path: a move, quadratic curves and a line, each ending in x, y."""
    points = [path["path"][0][-2:]]
    for command in path["path"][1:]:
        start, control, end = points[-1], command[1:3], command[-2:]
        points += [[(a + 2 * b + c) / 4 for a, b, c in zip(start, control, end, strict=True)], end]
    colour = path.get("stroke", "")
    shade = int(colour[1:3], 16) if colour in INKS.values() else 0
    return Stroke(
        np.array(points, dtype=float).clip(-SIDE, 2 * SIDE),
        min(float(path["strokeWidth"]), 40),
        shade,
    )
