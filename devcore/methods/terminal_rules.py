"""Dhanoon and Ali's Table 3, for Arabic-Indic digits, as rules. The first that fits decides."""

from collections.abc import Callable, Container
from typing import NamedTuple

from devcore.methods.skeleton import Skeleton

# The paper says "top", "narrow" and "small" without numbers. Places run from 0 to 1, y downwards.
TOP, MIDDLE, BOTTOM = 0.45, 0.5, 0.55  # a terminal between TOP and BOTTOM is at neither
FOOT = 0.65  # a stem ends below this
LEFT, RIGHT = 0.25, 0.55  # the bar of ٦ starts left of the one; its stem ends right of the other
HIGH_FORK, LOW_FORK = 0.4, 0.6  # the point of ٨ or ٧ may thin to a fork with a short tail
NINE_LOOP, NINE_FOOT = 0.42, 0.7  # the loop of ٩ is centred above the one, its end below the other
FIVE_LOOP = 0.35  # the loop of ٥ fills the square, so its centre is below this
NARROW = 0.27  # the width of ١, for its length
STEEP = 1.3  # how much further ١ runs down than across
DOT = 4.2  # the size of ٠, in pen widths


class Rule(NamedTuple):
    label: str
    terminals: Container[int]  # the numbers of terminals for which it is tried
    words: str
    fits: Callable[[Skeleton], bool]


def _tops(shape: Skeleton) -> int:
    return sum(point.y < TOP for point in shape.terminals)


def _bottoms(shape: Skeleton) -> int:
    return sum(point.y > BOTTOM for point in shape.terminals)


def _spans(shape: Skeleton) -> bool:
    """One terminal is in the upper half, and one at the bottom."""
    return shape.terminals[0].y < MIDDLE and shape.terminals[-1].y > FOOT


def _is_one(shape: Skeleton) -> bool:
    top, bottom = shape.terminals[0], shape.terminals[-1]
    return (
        shape.width < NARROW
        and bottom.y - top.y > STEEP * abs(bottom.x - top.x)
        and shape.curves["right"] < 2
    )


def _is_dot(shape: Skeleton) -> bool:
    return shape.length < DOT


def _is_nine(shape: Skeleton) -> bool:
    return bool(shape.loops) and shape.loops[0].y < NINE_LOOP and shape.terminals[-1].y > NINE_FOOT


def _is_four(shape: Skeleton) -> bool:
    return (
        _spans(shape)
        and shape.curves["left"] >= 1
        and shape.curves["right"] >= 2
        and shape.curves["top"] < 2
    )


def _is_five(shape: Skeleton) -> bool:
    return bool(shape.loops) and shape.loops[0].y > FIVE_LOOP


def _is_forked_seven(shape: Skeleton) -> bool:
    return _tops(shape) == 2 and any(junction.y > LOW_FORK for junction in shape.junctions)


def _is_forked_eight(shape: Skeleton) -> bool:
    return _bottoms(shape) == 2 and any(junction.y < HIGH_FORK for junction in shape.junctions)


def _is_six(shape: Skeleton) -> bool:
    bar, stem = min(shape.terminals[:-1]), shape.terminals[-1]
    forks_on_right = all(junction.x > MIDDLE for junction in shape.junctions)
    return (
        _spans(shape)
        and bar.x < LEFT
        and stem.x > RIGHT
        and forks_on_right
        and shape.curves["top"] < 2
    )


def _is_three(shape: Skeleton) -> bool:
    return _spans(shape) and shape.curves["top"] >= 2


ANY = range(100)
RULES = (
    Rule("١", (2, 3), "narrow, from top to bottom", _is_one),
    Rule("٠", ANY, "little ink: a dot", _is_dot),
    Rule("٤", ANY[2:], "terminals at top and bottom, and a curve on the left", _is_four),
    Rule("٩", ANY[1:], "a loop above a terminal at the bottom", _is_nine),
    Rule("٥", ANY, "a loop with no stem", _is_five),
    Rule("٧", (2,), "both terminals at the top", lambda shape: _tops(shape) == 2),
    Rule("٨", (2,), "both terminals at the bottom", lambda shape: _bottoms(shape) == 2),
    Rule("٧", (3,), "two terminals at the top, and a junction low down", _is_forked_seven),
    Rule("٨", (3,), "two terminals at the bottom, and a junction high up", _is_forked_eight),
    Rule("٦", (2, 3, 4), "terminals at top left and bottom right", _is_six),
    Rule("٣", (2, 3, 5), "two curves on the top", _is_three),
    Rule("٣", (4,), "four terminals, with a junction", lambda shape: bool(shape.junctions)),
    Rule("٢", (2, 3, 4), "terminals at top and bottom, and one curve at most", _spans),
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
