"""Small pieces of markup that the teacher's and the student's pages share."""

import time
from base64 import b64encode
from functools import lru_cache

import numpy as np

from devcore.classroom.records import ClassInfo, Entry
from devcore.classroom.sketch import SIDE, Sketch
from devcore.methods import METHODS
from devcore.model import Model
from ui.figures.words import gloss, text

_SMALLEST_VIEW = SIDE / 2  # a dot is not blown up into a blot
_LONGEST_GLYPH = 3  # characters, as in क्ष; a longer label is set as a word
_POINTS_PER_STROKE = 60  # enough for a tile


def day(seconds: float) -> str:
    return time.strftime("%d %b %Y", time.localtime(seconds)).lstrip("0")


def rehearsal_badge(info: ClassInfo) -> str:
    return '<span class="class-badge">Rehearsal: synthetic handwriting</span>' * info.is_rehearsal


def with_value(label: str) -> str:
    """A glyph, large, and its value in brackets: bare, it would pass for a second digit."""
    beside = f"<small>({_meaning(label)})</small>" if _meaning(label) else ""
    kind = "with-value" + " word" * (len(label) > _LONGEST_GLYPH)
    return f'<span class="{kind}"><bdi>{text(label)}</bdi>{beside}</span>'


def _meaning(label: str) -> str:
    is_foreign_digit = len(label) == 1 and label.isdecimal() and not label.isascii()
    return str(int(label)) if is_foreign_digit else gloss(label)


def to_copy(label: str, model: Model) -> str:
    """A user's label may be a word, or have no font on a phone, so it shows as a sample."""
    if png := model.pictures.get(label):
        return f'<img src="data:image/png;base64,{b64encode(png).decode()}" alt="{text(label)}">'
    return text(label)


def answer_words(entry: Entry, method_id: str) -> str:
    answer = entry.answers[method_id]
    return "no answer" if answer is None else with_value(answer)


def known_answers(entry: Entry) -> list[str]:
    """The ids of the methods that read the drawing, in their usual order."""
    return [method_id for method_id in METHODS if method_id in entry.answers]


def tile(entry: Entry, caption: str = "") -> str:
    """A drawing that opens when it is pressed."""
    return (
        f'<button class="tile" data-press="open {entry.id}" '
        f'aria-label="Drawing {entry.id}, of {text(_meaning(entry.label) or entry.label)}">'
        f"{sketch_figure(entry.sketch)}{f'<span>{caption}</span>' * bool(caption)}</button>"
    )


@lru_cache(maxsize=256)
def sketch_figure(sketch: Sketch) -> str:
    """The strokes, filling a square."""
    strokes = [stroke.points for stroke in sketch.strokes]
    points = np.concatenate(strokes)
    low, high = points.min(axis=0), points.max(axis=0)
    side = 1.3 * max(float((high - low).max()), _SMALLEST_VIEW)
    left, top = (low + high - side) / 2
    moves = ""
    for stroke in strokes:
        kept = [*stroke[:: 1 + len(stroke) // _POINTS_PER_STROKE].tolist(), stroke[-1]]
        moves += "M" + " ".join(f"{x:.0f} {y:.0f}" for x, y in kept)
    return (
        f'<svg class="sketch" viewBox="{left:.0f} {top:.0f} {side:.0f} {side:.0f}" '
        f'aria-hidden="true"><path d="{moves}" stroke-width="{side / 15:.0f}"/></svg>'
    )
