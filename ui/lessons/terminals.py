"""What the terminal-point lesson replays."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from devcore.imaging.glyph import SIZE
from devcore.methods.skeleton import LONGEST_SPUR, Point, Skeleton, describe, pixel_types, pruned
from devcore.methods.terminal_measures import REGIONS, named_points
from devcore.methods.terminal_rules import apply_rules, rules_for
from devcore.methods.traces.decisions import Fork, labels_of, rule_forks, tree_forks
from devcore.methods.traces.thinning import peels
from devcore.methods.traces.walks import skeleton_walk
from ui.lessons.questions import finding, question
from ui.lessons.subject import Subject

SCRIPT = "terminals.js"
SOURCE = (describe, pixel_types, pruned, apply_rules)
_MANY = 6  # from this many terminals on, the rules are the same


def replay(subject: Subject) -> dict[str, Any]:
    skeleton: Skeleton = subject.verdict.evidence.skeleton
    x, y = skeleton.terminals[0] if skeleton.terminals else (0, 0)
    label = subject.verdict.label
    return {
        "skeleton": {
            "image": skeleton.image,
            "peels": peels(skeleton),
            "types": skeleton.types,
            "walk": skeleton_walk(skeleton.types > 0, (SIZE * y, SIZE * x)),
            "landmarks": [
                {"key": key, "kind": key.split("-")[0], "region": point.region, **point._asdict()}
                for key, point in _landmarks(skeleton).items()
            ],
            "curves": skeleton.curves,
            "regions": REGIONS,
            "longestSpur": LONGEST_SPUR,
        },
        "flow": {"answer": subject.labels.index(label) if label else None}
        | (_tree if subject.method.arrays else _rules)(subject, skeleton),
    }


def _rules(subject: Subject, skeleton: Skeleton) -> dict[str, Any]:
    forks, label = rule_forks(skeleton), subject.verdict.label
    return {
        "counts": [
            {
                "name": f"{count}+" if count == _MANY else str(count),
                "classes": _indices(subject, labels_of(rules_for(count))),
                "isTaken": count == min(len(skeleton.terminals), _MANY),
            }
            for count in range(_MANY + 1)
        ],
        "forks": [_fork(subject, skeleton, fork) for fork in forks],
        "reached": int(np.argmax([fork.is_yes for fork in forks])) + 1 if label else len(forks),
        "ending": f"So it is **{subject.named(label)}**."
        if label
        else "Every rule has been tried, and **none fits**. The method gives no answer.",
    }


def _tree(subject: Subject, skeleton: Skeleton) -> dict[str, Any]:
    forks, (label, share) = tree_forks(subject.method, skeleton), subject.verdict.ranking[0]
    return {
        "counts": [],
        "forks": [_fork(subject, skeleton, fork) for fork in forks],
        "reached": len(forks),
        "ending": f"Of the training glyphs that gave the same answers, about **{share:.0%}** were "
        f"**{subject.named(label)}**. So that is the answer.",
    }


def _fork(subject: Subject, skeleton: Skeleton, fork: Fork) -> dict[str, Any]:
    """A rule is explained by the first of its checks that failed, or else by all of them."""
    telling = [outcome for outcome in fork.outcomes if not outcome.holds][:1] or fork.outcomes
    why = (
        " ".join(f"{question(o)} {finding(o)}" for o in telling)
        if fork.words
        else finding(telling[0])
    )
    return {
        "question": f"{fork.words.capitalize()}?" if fork.words else question(telling[0]),
        "why": why,
        "isYes": fork.is_yes,
        "yes": _indices(subject, fork.if_yes),
        "no": _indices(subject, fork.if_no),
        "about": [key for outcome in telling for key in _about(outcome.check.measure, skeleton)],
    }


def _about(measure: str, skeleton: Skeleton) -> list[str]:
    """The parts of the skeleton's figure that a measure looks at."""
    landmarks, words = _landmarks(skeleton), measure.split()
    if point := named_points(skeleton).get(measure.partition(",")[0]):
        return [key for key, other in landmarks.items() if other is point]
    if words[0] == "curves":
        return [f"side-{words[-1]}"]
    if (region := measure.partition(" at ")[2]) in REGIONS:
        return [f"region-{REGIONS.index(region)}"]
    kinds = "terminal" if measure == "steepness" else measure
    return [key for key in landmarks if key.split("-")[0] in kinds]


def _landmarks(skeleton: Skeleton) -> dict[str, Point]:
    kinds = {"terminal": skeleton.terminals, "junction": skeleton.junctions, "loop": skeleton.loops}
    return {
        f"{kind}-{i}": point for kind, points in kinds.items() for i, point in enumerate(points)
    }


def _indices(subject: Subject, labels: Iterable[str]) -> list[int]:
    return [subject.labels.index(label) for label in labels]
