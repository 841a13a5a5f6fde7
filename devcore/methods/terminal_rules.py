"""Dhanoon and Ali's Table 3, for Arabic-Indic digits, as rules. The first that fits decides."""

from collections.abc import Callable
from typing import NamedTuple

from devcore.methods.skeleton import Skeleton


class Rule(NamedTuple):
    label: str
    terminals: tuple[int, ...]  # the numbers of terminals for which it is tried
    words: str
    fits: Callable[[Skeleton], bool]


def _tops(shape: Skeleton) -> int:
    return sum(point.y < 0.45 for point in shape.terminals)


def _bottoms(shape: Skeleton) -> int:
    return sum(point.y > 0.55 for point in shape.terminals)


def _spans(shape: Skeleton) -> bool:
    """One terminal is at the top and one at the bottom."""
    return shape.terminals[0].y < 0.4 and shape.terminals[-1].y > 0.65


def _has_stem(shape: Skeleton) -> bool:
    return bool(shape.terminals) and shape.terminals[-1].y > 0.75 and shape.loops[0].y < 0.42


def _is_like_six(shape: Skeleton) -> bool:
    """A bar from the top left, and a stem that ends on the right."""
    bar, stem = min(shape.terminals[:-1]), shape.terminals[-1]
    return (
        _spans(shape) and bar.x < 0.35 and stem.x > 0.58 and all(j.x > 0.5 for j in shape.junctions)
    )


ANY = tuple(range(9))
RULES = (
    Rule("٠", ANY, "little ink: a dot", lambda s: s.length < 3.2 and s.width > 0.3 and not s.loops),
    Rule("١", (2, 3), "narrow, from top to bottom", lambda s: s.width < 0.22 and _spans(s)),
    Rule("٠", ANY, "little ink: a short dash", lambda s: s.length < 4 and not s.loops),
    Rule(
        "٩",
        (1, 2, 3),
        "a closed loop above a terminal at the bottom",
        lambda s: bool(s.loops) and _has_stem(s),
    ),
    Rule("٥", (0, 1, 2), "a closed loop with no stem", lambda s: bool(s.loops)),
    Rule("٧", (2,), "both terminals at the top", lambda s: _tops(s) == 2),
    Rule("٨", (2,), "both terminals at the bottom", lambda s: _bottoms(s) == 2),
    Rule(
        "٧",
        (3,),
        "two terminals at the top, and a junction low down",
        lambda s: _tops(s) == 2 and any(j.y > 0.55 for j in s.junctions) and s.curves["left"] == 0,
    ),
    Rule(
        "٨",
        (3,),
        "two terminals at the bottom, and a junction high up",
        lambda s: _bottoms(s) == 2 and any(j.y < 0.4 for j in s.junctions),
    ),
    Rule("٦", (2, 3), "terminals at top left and bottom right", _is_like_six),
    Rule(
        "٤",
        (2, 3),
        "terminals at top and bottom, and a curve on the left",
        lambda s: _spans(s) and s.curves["left"] >= 1 and s.curves["right"] >= 2,
    ),
    Rule("٣", (2, 3), "two curves on the top", lambda s: _spans(s) and s.curves["top"] >= 2),
    Rule("٣", (4,), "four terminals", lambda s: True),
    Rule("٢", (2, 3), "terminals at top and bottom, and one curve at most", _spans),
)


def apply_rules(shape: Skeleton) -> tuple[str | None, list[str]]:
    """The digit, or None if no rule fits, and the path that was taken, in words."""
    count = len(shape.terminals)
    places = ", ".join(point.region for point in shape.terminals) or "none"
    path = [f"Terminals: {count} ({places})"]
    for rule in RULES:
        if count in rule.terminals:
            if rule.fits(shape):
                return rule.label, [*path, f"Yes: {rule.words}. That is {rule.label}"]
            path.append(f"Not this: {rule.words}")
    return None, [*path, "No rule fits"]
