"""The way through the terminal-point rules, or through the tree, as a flow of questions."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from devcore.methods.base import Method
from devcore.methods.skeleton import Skeleton
from devcore.methods.terminal_measures import measurements
from devcore.methods.terminal_rules import Check, Rule, rule_measures, rules_for
from devcore.methods.terminal_tree import visited_nodes

_WORTH_NAMING = 0.02  # of the training glyphs on a branch


@dataclass(frozen=True)
class Outcome:
    check: Check
    value: float
    holds: bool


@dataclass(frozen=True)
class Fork:
    """A question, and the classes that lie down each of its branches, likeliest first."""

    outcomes: tuple[Outcome, ...]  # the answer is yes if all hold
    if_yes: tuple[str, ...]
    if_no: tuple[str, ...]
    words: str = ""  # a rule's own

    @property
    def is_yes(self) -> bool:
        return all(outcome.holds for outcome in self.outcomes)


def rule_forks(skeleton: Skeleton) -> list[Fork]:
    """Every rule for this number of terminals. Those after the first yes were never reached."""
    rules, measures = rules_for(len(skeleton.terminals)), rule_measures(skeleton)
    return [
        Fork(
            tuple(Outcome(c, measures[c.measure], c.holds(measures)) for c in rule.checks),
            (rule.label,),
            labels_of(rules[index + 1 :]),
            rule.words,
        )
        for index, rule in enumerate(rules)
    ]


def labels_of(rules: Iterable[Rule]) -> tuple[str, ...]:
    return tuple(sorted({rule.label for rule in rules}))


def tree_forks(method: Method, skeleton: Skeleton) -> list[Fork]:
    """The questions on the way from the root to this skeleton's leaf."""
    tree, features = method.arrays, list(measurements(skeleton).items())

    def classes(node: int) -> tuple[str, ...]:
        shares = tree["shares"][node]
        order = np.argsort(-shares, kind="stable")[: max(1, int((shares >= _WORTH_NAMING).sum()))]
        return tuple(method.alphabet.labels[index] for index in order)

    forks = []
    for node, child in pairwise(visited_nodes(tree, [value for _, value in features])):
        (name, value), (under, over) = features[tree["feature"][node]], tree["children"][node]
        check = Check(name, ">", float(tree["threshold"][node]))
        outcome = Outcome(check, value, bool(child == over))
        forks.append(Fork((outcome,), classes(over), classes(under)))
    return forks
