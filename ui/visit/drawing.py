"""A drawing's strokes. They are kept on the server, so that they outlive the canvas."""

import threading
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from devcore.data.synthetic.examples import PATHS, path_strokes
from devcore.imaging.strokes import Stroke, render_strokes

SIDE = 300  # in the drawing's own pixels, at whatever size the canvas is shown
# Shades; 0 is black. Pencil is 60% dark, so that its halftone is plainly dotted.
INKS = {"Faint": 168, "Pencil": 102, "Black": 17}
THINNEST_PEN, THICKEST_PEN = 2, 28
MOST_STROKES = 200
MOST_POINTS = 20_000  # in all strokes together; a numeral takes about 200
_FORMAT = 1
_OWN = "Your drawing"


@dataclass(eq=False)
class Drawing:
    name: str
    strokes: tuple[Stroke, ...] = ()
    pen: int = 12
    ink: str = "Pencil"
    version: int = 0  # changes with the strokes and the pen
    refused_stroke: bool = False  # the last one did not fit
    last_event: tuple[str, int] = ("", 0)  # which canvas spoke last, and its event's number
    lock: threading.Lock = field(default_factory=threading.Lock, repr=False)  # over its events
    _aside: tuple[Stroke, ...] = field(default=(), repr=False)  # cleared; Undo brings it back
    # The last strokes that came from elsewhere, whose they are, and what they were meant to be.
    _loaded: tuple[tuple[Stroke, ...], str, str | None] = field(
        default=((), _OWN, None), repr=False
    )

    @property
    def origin(self) -> str:
        """Whose strokes these are, in words. Drawing on another's makes them one's own."""
        return self._loaded[1] if self._loaded[0] == self.strokes else _OWN

    @property
    def asked(self) -> str | None:
        """The label that a class asked for, for as long as the strokes are that drawing's."""
        return self._loaded[2] if self._loaded[0] == self.strokes else None

    @property
    def can_undo(self) -> bool:
        return bool(self.strokes or self._aside)

    def picture(self) -> np.ndarray:
        return render_strokes(self.strokes, SIDE, SIDE)

    def with_stroke(self, points: object) -> tuple[Stroke, ...] | None:
        """The strokes, and one of the present pen through (n, 2) points; None if it does not fit.

        Raises ValueError on other things.
        """
        strokes = (*self.strokes, _checked(points, self.pen, INKS[self.ink]))
        return strokes if _fit(strokes) else None

    def add(self, points: object) -> None:
        if strokes := self.with_stroke(points):
            self._show(strokes)
        else:
            self.refused_stroke = True

    def choose_pen(self, pen: int, ink: str) -> None:
        if ink not in INKS or not THINNEST_PEN <= pen <= THICKEST_PEN:
            raise ValueError(f"There is no {ink!r} pen of width {pen!r}.")
        if (pen, ink) != (self.pen, self.ink):
            self.pen, self.ink, self.version = int(pen), ink, self.version + 1

    def undo(self) -> None:
        if self.strokes:
            self._show(self.strokes[:-1])
        else:
            self.bring_back()

    def set_aside(self) -> None:
        """Empty the canvas, so that Undo brings the strokes back."""
        self.load(())

    def discard(self) -> None:
        """Empty the canvas for good."""
        self._show(())
        self._aside = ()

    def bring_back(self) -> None:
        self._show(self.strokes or self._aside)
        self._aside = ()

    def load(self, strokes: Iterable[Stroke], origin: str = _OWN, asked: str | None = None) -> None:
        """Show other strokes, setting the present ones aside. Raises ValueError on bad ones."""
        checked = tuple(_checked(each.points, each.width, each.shade) for each in strokes)
        if not _fit(checked):
            raise ValueError(f"A drawing holds {MOST_STROKES} strokes and {MOST_POINTS} points.")
        self._aside = self.strokes or self._aside
        self._loaded = (checked, origin, asked) if checked else self._loaded
        self._show(checked)

    def record(self) -> dict[str, Any]:
        """The drawing as plain JSON, with what was set aside."""
        return {
            "format": _FORMAT,
            "pen": self.pen,
            "ink": self.ink,
            "strokes": [_stroke_record(each) for each in self.strokes],
            "aside": [_stroke_record(each) for each in self._aside],
        }

    def restore(self, record: Any) -> None:
        """Become what `record` gave. On anything else raise ValueError, and change nothing."""
        fresh = Drawing(self.name)
        try:
            if record["format"] != _FORMAT:
                raise ValueError(f"Expected a drawing of format {_FORMAT}.")
            fresh.choose_pen(record["pen"], record["ink"])
            for part in ("aside", "strokes"):
                fresh.load(Stroke(s["points"], s["width"], s["shade"]) for s in record[part])
        except (KeyError, TypeError, OverflowError) as error:
            raise ValueError("This is not a drawing.") from error
        self.pen, self.ink, self._aside = fresh.pen, fresh.ink, fresh._aside
        self._show(fresh.strokes)

    def _show(self, strokes: tuple[Stroke, ...]) -> None:
        self.strokes, self.version, self.refused_stroke = strokes, self.version + 1, False


def example_strokes(label: str) -> list[Stroke]:
    """The synthetic example, as the default pen would draw it."""
    strokes = path_strokes(PATHS[label], size=SIDE, pen=Drawing.pen)
    return [replace(stroke, shade=INKS[Drawing.ink]) for stroke in strokes]


def _checked(points: object, width: float, shade: int) -> Stroke:
    places = np.array(points, dtype=float)
    if places.ndim != 2 or places.shape[1] != 2 or not len(places) or not np.isfinite(places).all():
        raise ValueError("A stroke is a list of one or more points (x, y).")
    if not (0 < width <= THICKEST_PEN and 0 <= shade <= 255):
        raise ValueError(f"There is no pen of width {width!r} and shade {shade!r}.")
    # A pen may leave the paper and come back.
    return Stroke(places.clip(-SIDE, 2 * SIDE).round(1), float(width), int(shade))


def _fit(strokes: tuple[Stroke, ...]) -> bool:
    return len(strokes) <= MOST_STROKES and sum(len(s.points) for s in strokes) <= MOST_POINTS


def _stroke_record(stroke: Stroke) -> dict[str, Any]:
    return {"points": stroke.points.tolist(), "width": stroke.width, "shade": stroke.shade}
