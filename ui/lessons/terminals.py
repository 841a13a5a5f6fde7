"""What the terminal-point lesson replays."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from devcore.alphabets import Alphabet
from devcore.data.synthetic.examples import example_labels
from devcore.imaging.glyph import SIZE
from devcore.methods.skeleton import LONGEST_SPUR, Point, Skeleton, describe, pixel_types, pruned
from devcore.methods.terminal_measures import REGIONS, named_points
from devcore.methods.terminal_rules import apply_rules, rules_for
from devcore.methods.traces.decisions import Fork, Outcome, labels_of, rule_forks, tree_forks
from devcore.methods.traces.loops import closed_gaps, filled_loops
from devcore.methods.traces.thinning import peels
from devcore.methods.traces.walks import skeleton_walk
from devcore.recognizer import Recognition
from ui.figures.words import counted
from ui.lessons.questions import finding, question
from ui.lessons.subject import Subject
from ui.visit.reading import example_reading
from ui.visit.visitor import OPENING_VALUE, Visitor

SCRIPT = "terminals.js"
REASON_STEP = 2  # Rules or Tree
SOURCE = (describe, pixel_types, pruned, apply_rules)
BLIND_SPOT = (
    "**It hardly sees the way a stroke takes**, only where strokes end, fork and close. Shapes "
    "that agree in those are much the same to it."
)
HINT = "Add a small flick of the pen, or leave a loop wide open."
_MANY = 6  # from this many terminals on, the rules are the same


@dataclass
class _Opened:
    alphabets: set[Alphabet] = field(default_factory=set)


def prefer_a_clean_example(visitor: Visitor) -> None:
    """At the first visit, replace an example that nobody chose if its loops would mislead."""
    alphabet, opened = visitor.alphabet, visitor.state(_Opened).alphabets
    is_first, labels = alphabet not in opened, example_labels(alphabet)
    opened.add(alphabet)
    if not (is_first and labels) or "example" in visitor.link:
        return

    def clarity(label: str) -> float:
        result = example_reading(alphabet, label).result
        return _clarity(result) if result and result.verdicts["terminals"].label == label else 0

    if visitor.shown_example == labels[OPENING_VALUE] and not clarity(labels[OPENING_VALUE]):
        visitor.show_example(max(labels[:10], key=clarity))


def _clarity(result: Recognition) -> float:
    """Best with one point of each kind; 0 unless its loops are just those that were drawn."""
    skeleton: Skeleton = result.verdicts["terminals"].evidence.skeleton
    if closed_gaps(skeleton) or filled_loops(result.ink, skeleton):
        return 0
    kinds = (skeleton.terminals, skeleton.junctions, skeleton.loops)
    return sum(1 / len(points) for points in kinds if points)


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
            "gaps": [[*gap.start, *gap.end] for gap in closed_gaps(skeleton)],
            "filled": filled_loops(subject.result.ink, skeleton),
            "curves": skeleton.curves,
            "regions": REGIONS,
            "longestSpur": LONGEST_SPUR,
        },
        "flow": {"answer": subject.labels.index(label) if label else None}
        | (_tree if subject.method.arrays else _rules)(subject, skeleton),
    }


def why_not(subject: Subject, label: str) -> str:
    skeleton: Skeleton = subject.verdict.evidence.skeleton
    name, terminals = subject.named(label), counted(len(skeleton.terminals), "terminal")
    junctions, loops = (
        counted(len(skeleton.junctions), "junction"),
        counted(len(skeleton.loops), "loop"),
    )
    seen = f"It sees only {terminals}, {junctions} and {loops}"
    if filled_loops(subject.result.ink, skeleton):
        seen += " (thickening filled a loop)"
    if subject.method.arrays:
        forks = tree_forks(subject.method, skeleton)
        # The last fork at which the label was still among the likely ones.
        last = next((f for f in reversed(forks) if label in f.if_yes + f.if_no), None)
        if last is None or label in (last.if_yes if last.is_yes else last.if_no):
            return f"{seen}, and fewer samples of {name} than of its answer had those."
        reply = "yes" if last.is_yes else "no"
        return (
            f"{seen}. It gave up {name} at the question “{question(last.outcomes[0])}” ({reply})."
        )
    own = [fork for fork in rule_forks(skeleton) if fork.if_yes == (label,)]
    if not own:
        return f"{seen}, and no rule for {name} allows {terminals}."
    if any(fork.is_yes for fork in own):
        return f"{seen}. The rule for {name} fits, but an earlier rule fitted first."
    return f"{seen}. The rule for {name} fails: {_reason(own[0])}"


def _rules(subject: Subject, skeleton: Skeleton) -> dict[str, Any]:
    forks, label, count = rule_forks(skeleton), subject.verdict.label, len(skeleton.terminals)
    counting = {
        "question": "How many terminals?",
        "reply": str(count),
        "why": "Only the rules for that number will be tried.",
        "left": _indices(subject, labels_of(rules_for(count))),
        "others": [
            {
                "reply": f"{other} or more" if other == _MANY else str(other),
                "classes": _indices(subject, labels_of(rules_for(other))),
            }
            for other in range(_MANY + 1)
            if other != min(count, _MANY)
        ],
        "about": _about("terminals", skeleton),
    }
    tried = int(np.argmax([fork.is_yes for fork in forks])) + 1 if label else len(forks)
    outcome = f"That rule means **{subject.named(label)}**." if label else "**No rule fits.**"
    return {
        "isRules": True,
        "forks": [counting, *(_fork(subject, skeleton, fork) for fork in forks)],
        "reached": 1 + tried,
        "finding": f"{outcome} Nothing was learnt: people wrote the rules. So every answer has a "
        "reason, but a hand that they did not foresee breaks them.",
    }


def _tree(subject: Subject, skeleton: Skeleton) -> dict[str, Any]:
    forks, (label, share) = tree_forks(subject.method, skeleton), subject.verdict.ranking[0]
    return {
        "isRules": False,
        "forks": [_fork(subject, skeleton, fork) for fork in forks],
        "reached": len(forks),
        "finding": f"Of the training glyphs that gave the same replies, **{share:.0%}** were "
        f"**{subject.named(label)}**, so that is the answer. Unlike a network, a tree can give "
        "its reasons in words.",
    }


def _fork(subject: Subject, skeleton: Skeleton, fork: Fork) -> dict[str, Any]:
    taken, other = (fork.if_yes, fork.if_no) if fork.is_yes else (fork.if_no, fork.if_yes)
    telling = _telling(fork)
    return {
        "question": f"{fork.words.capitalize()}?" if fork.words else question(telling[0]),
        "reply": "Yes" if fork.is_yes else "No",
        "why": _reason(fork) if fork.words else finding(telling[0]),
        "left": _indices(subject, taken),
        "others": [{"reply": "no" if fork.is_yes else "yes", "classes": _indices(subject, other)}],
        "about": [key for outcome in telling for key in _about(outcome.check.measure, skeleton)],
    }


def _telling(fork: Fork) -> list[Outcome]:
    """A rule is explained by the first of its checks that failed, or else by all of them."""
    return [outcome for outcome in fork.outcomes if not outcome.holds][:1] or list(fork.outcomes)


def _reason(fork: Fork) -> str:
    return " ".join(f"{question(outcome)} {finding(outcome)}" for outcome in _telling(fork))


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
