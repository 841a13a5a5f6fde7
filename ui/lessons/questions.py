"""A check on a skeleton, as a student would ask it and answer it."""

import math

from devcore.methods.terminal_rules import STEEP, Check
from devcore.methods.traces.decisions import Outcome

_WAYS = {"from the left": "across", "from the top": "down"}
_MOST_DIGITS = 3


def question(outcome: Outcome) -> str:
    check = outcome.check
    point, _, way = check.measure.partition(", ")
    side, limit = "over" if check.sign == ">" else "under", _numbers(outcome)[1]
    if way and check.limit < 0:  # the place of a missing point is -1
        return f"Is there any {point.split()[-1]}?"
    if way:
        return f"Is the {point} {side} {limit} of the way {_WAYS[way]}?"
    return {
        "size in pen widths": f"Is it {side} {limit} pen widths in size?",
        "width for its length": f"Is its width {side} {limit} of its length?",
        "steepness": f"Does it run over {STEEP} times as far down as across?",
    }.get(check.measure) or f"{_how_many(check)} {check.measure}?"


def finding(outcome: Outcome) -> str:
    """What was measured, in a sentence."""
    measure, value = outcome.check.measure, _numbers(outcome)[0]
    if measure == "steepness":
        return "It does." if outcome.holds else "It does not."
    if "," in measure and (outcome.value < 0 or outcome.check.limit < 0):
        return "There is none." if outcome.value < 0 else "There is."
    if "," in measure or "width" in measure:
        return f"It is {value}."
    return {0: "There are none.", 1: "There is 1."}.get(int(outcome.value), f"There are {value}.")


def _how_many(check: Check) -> str:
    if check.sign == ">":
        return "Any" if check.limit < 1 else f"{math.floor(check.limit) + 1} or more"
    if check.sign == "<":
        return f"Fewer than {check.limit:g}"
    return f"Exactly {check.limit:g}" if check.limit else "Is it free of"


def _numbers(outcome: Outcome) -> tuple[str, str]:
    """The value and the limit, with as many digits as it takes to tell them apart."""
    measure, pair = outcome.check.measure, (outcome.value, outcome.check.limit)
    is_share = "," in measure or measure == "width for its length"
    first = 1 if measure == "size in pen widths" else 0
    scale, unit = (100, "%") if is_share else (1, "")
    for digits in range(first, _MOST_DIGITS + 1):
        value, limit = (f"{round(scale * number, digits):g}{unit}" for number in pair)
        if value != limit:
            break
    return value, limit
