"""Dhanoon and Ali's Table 3, for Arabic-Indic digits, as rules. The first that fits decides.

The paper says "top", "narrow" and "small" without numbers; the limits here were set on training
data. Places run from 0 to 1, from the left and from the top.
"""

from collections.abc import Container, Mapping
from typing import Literal, NamedTuple

from devcore.methods.skeleton import Skeleton
from devcore.methods.terminal_measures import measurements


class Check(NamedTuple):
    measure: str
    sign: Literal["<", "=", ">"]
    limit: float

    def holds(self, measures: Mapping[str, float]) -> bool:
        value = measures[self.measure]
        return {"<": value < self.limit, "=": value == self.limit, ">": value > self.limit}[
            self.sign
        ]


class Rule(NamedTuple):
    label: str
    terminals: Container[int]  # the numbers of terminals for which it is tried
    words: str
    checks: tuple[Check, ...]

    def fits(self, measures: Mapping[str, float]) -> bool:
        return all(check.holds(measures) for check in self.checks)


TOP, MIDDLE, BOTTOM = 0.45, 0.5, 0.55  # a terminal between TOP and BOTTOM is at neither
HIGH_FORK, LOW_FORK = 0.4, 0.6  # the point of ٨ or ٧ may thin to a fork with a short tail
STEEP = 1.3  # how much further ١ runs down than across

IS_DOT = Check("size in pen widths", "<", 4.2)
IS_NARROW = Check("width for its length", "<", 0.27)
IS_UPRIGHT = Check("steepness", ">", 0)
STARTS_HIGH = Check("highest terminal, from the top", "<", MIDDLE)
ENDS_LOW = Check("lowest terminal, from the top", ">", 0.65)
ENDS_AT_FOOT = Check("lowest terminal, from the top", ">", 0.7)
ENDS_RIGHT = Check("lowest terminal, from the left", ">", 0.55)
BAR_POINTS_LEFT = Check("leftmost upper terminal, from the left", "<", 0.25)
TWO_ENDS_UP = Check("terminals at the top", "=", 2)
TWO_ENDS_DOWN = Check("terminals at the bottom", "=", 2)
FORKS = Check("junctions", ">", 0)
FORKS_HIGH = Check("junctions high up", ">", 0)
FORKS_LOW = Check("junctions low down", ">", 0)
NO_FORK_LEFT = Check("junctions in the left half", "=", 0)
HAS_LOOP = Check("loops", ">", 0)
LOOP_IS_HIGH = Check("largest loop, from the top", "<", 0.42)
LOOP_IS_CENTRAL = Check("largest loop, from the top", ">", 0.35)
WAVY_TOP, PLAIN_TOP = Check("curves on the top", ">", 1), Check("curves on the top", "<", 2)
WAVY_RIGHT, PLAIN_RIGHT = Check("curves on the right", ">", 1), Check("curves on the right", "<", 2)
CURVED_LEFT = Check("curves on the left", ">", 0)

ANY = range(100)
RULES = (
    Rule("١", (2, 3), "narrow, from top to bottom", (IS_NARROW, IS_UPRIGHT, PLAIN_RIGHT)),
    Rule("٠", ANY, "little ink: a dot", (IS_DOT,)),
    Rule(
        "٤",
        ANY[2:],
        "terminals at top and bottom, and a curve on the left",
        (STARTS_HIGH, ENDS_LOW, CURVED_LEFT, WAVY_RIGHT, PLAIN_TOP),
    ),
    Rule(
        "٩",
        ANY[1:],
        "a loop above a terminal at the bottom",
        (HAS_LOOP, LOOP_IS_HIGH, ENDS_AT_FOOT),
    ),
    Rule("٥", ANY, "a loop with no stem", (HAS_LOOP, LOOP_IS_CENTRAL)),
    Rule("٧", (2,), "both terminals at the top", (TWO_ENDS_UP,)),
    Rule("٨", (2,), "both terminals at the bottom", (TWO_ENDS_DOWN,)),
    Rule("٧", (3,), "two terminals at the top, and a junction low down", (TWO_ENDS_UP, FORKS_LOW)),
    Rule(
        "٨",
        (3,),
        "two terminals at the bottom, and a junction high up",
        (TWO_ENDS_DOWN, FORKS_HIGH),
    ),
    Rule(
        "٦",
        (2, 3, 4),
        "terminals at top left and bottom right",
        (STARTS_HIGH, ENDS_LOW, BAR_POINTS_LEFT, ENDS_RIGHT, NO_FORK_LEFT, PLAIN_TOP),
    ),
    Rule("٣", (2, 3, 5), "two curves on the top", (STARTS_HIGH, ENDS_LOW, WAVY_TOP)),
    Rule("٣", (4,), "four terminals, with a junction", (FORKS,)),
    Rule(
        "٢",
        (2, 3, 4),
        "terminals at top and bottom, and one curve at most",
        (STARTS_HIGH, ENDS_LOW),
    ),
)


def apply_rules(shape: Skeleton) -> tuple[str | None, list[str]]:
    """The digit, or None if no rule fits, and the path that was taken, in words."""
    count, measures = len(shape.terminals), rule_measures(shape)
    places = ", ".join(point.region for point in shape.terminals) or "none"
    path = [f"Terminals: {count} ({places})"]
    for rule in rules_for(count):
        if rule.fits(measures):
            return rule.label, [*path, f"Yes: {rule.words}. That is {rule.label}"]
        path.append(f"Not this: {rule.words}")
    return None, [*path, "No rule fits"]


def rules_for(terminals: int) -> list[Rule]:
    return [rule for rule in RULES if terminals in rule.terminals]


def rule_measures(shape: Skeleton) -> dict[str, float]:
    """The common measurements, and those that only the rules ask about."""
    ends, forks = shape.terminals, shape.junctions
    down, across = (ends[-1].y - ends[0].y, abs(ends[-1].x - ends[0].x)) if ends else (0, 0)
    return measurements(shape) | {
        "steepness": down - STEEP * across,
        "terminals at the top": sum(end.y < TOP for end in ends),
        "terminals at the bottom": sum(end.y > BOTTOM for end in ends),
        "leftmost upper terminal, from the left": min((end.x for end in ends[:-1]), default=-1),
        "junctions high up": sum(fork.y < HIGH_FORK for fork in forks),
        "junctions low down": sum(fork.y > LOW_FORK for fork in forks),
        "junctions in the left half": sum(fork.x <= MIDDLE for fork in forks),
    }
