"""A lesson's last step: two glyphs that the method takes for one, and a challenge."""

from functools import partial
from types import ModuleType
from typing import Any

import numpy as np

from devcore.methods.grid import GridEvidence
from devcore.methods.segments import SegmentsEvidence
from devcore.methods.traces.confusion import Confusion, features, find_confusion
from ui.figures.catalog import CATALOG
from ui.lessons.subject import Subject
from ui.lessons.trials import tried

_BITS = {SegmentsEvidence: "bars", GridEvidence: "cells"}
_TURNED = (
    "**It cannot see that a turned glyph is still the same glyph.** Its features say where things "
    "lie, and turning moves them all."
)


def blind_spot(subject: Subject, lesson: ModuleType, *, is_drawn: bool) -> dict[str, Any]:
    """`is_drawn`: the glyph is the visitor's own, so it may be their try at the challenge."""
    model, method = subject.model, subject.method
    search = partial(find_confusion, method, model.methods.get("cnn"))
    found = tried(model, ("confusion", method.id), search)
    return {
        "idea": "Every method is blind to something. Synthetic glyphs can show what.",
        "pair": _pair(subject, found) if found else [],
        "finding": _TURNED if found and found.turn and method.id != "cnn" else lesson.BLIND_SPOT,
        "challenge": f"{_task(subject, found)} {lesson.HINT}",
        "success": _success(subject) if is_drawn else "",
    }


def _pair(subject: Subject, found: Confusion) -> list[dict[str, str]]:
    answer, truth = subject.named(found.right.label), subject.named(found.wrong.label)
    turned = f", turned by {abs(found.turn)}°" if found.turn else ""
    draw = CATALOG[subject.method.id].figure
    return [
        {
            "picture": draw(found.right.verdict),
            "title": f"A synthetic **{answer}**",
            "answer": f"is read as **{answer}** ✓",
            "says": f"It reads this **{answer}** right. Beside it is what the method makes of it.",
        },
        {
            "picture": draw(found.wrong.verdict),
            "title": f"A synthetic **{truth}**{turned}",
            "answer": f"is read as **{answer}** ✗",
            "says": f"This one is **{truth}**{turned}, yet it gets **the same answer**."
            + _likeness(found),
        },
    ]


def _likeness(found: Confusion) -> str:
    if not (unit := _BITS.get(type(found.right.verdict.evidence))):
        return ""
    one, other = features(found.right.verdict), features(found.wrong.verdict)
    same = int(np.count_nonzero(one == other))
    return f" {'All' if same == len(one) else f'{same} of'} their {len(one)} {unit} are alike."


def _task(subject: Subject, found: Confusion | None) -> str:
    if subject.method.id == "cnn":
        return "Draw a glyph that a friend can read, but of which the CNN is not sure."
    glyph = subject.named(found.wrong.label) if found else "a glyph"
    return f"Draw {glyph} so that the CNN reads it right, and this method does not."


def _success(subject: Subject) -> str:
    if subject.method.id == "cnn":
        doubt = "**The CNN is not sure of your drawing.** Can a friend read it? Then you have won."
        return "" if subject.verdict.sure else doubt
    if not subject.missed or subject.asked:
        return ""
    label = subject.result.verdicts[subject.method.id].label
    answer = f"reads {subject.named(label)}" if label else "finds no rule for it"
    return (
        f"**You fooled it.** The CNN reads your drawing as {subject.named(subject.missed)}, "
        f"but this method {answer}."
    )
