"""Dhanoon and Ali: read a digit from where its strokes end.

1. Thin the ink to a skeleton one pixel wide, and find its ends and junctions (skeleton.py).
2. Arabic-Indic digits: try the paper's rules in turn (terminal_rules.py). Nothing is learnt.
3. Other alphabets, which the paper does not cover: ask a fitted tree (terminal_tree.py).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from devcore.alphabets import ARABIC_INDIC
from devcore.data.samples import TrainingData
from devcore.imaging.glyph import Glyph
from devcore.methods.base import MAJORITY, Method, Settings, Verdict, extract
from devcore.methods.skeleton import Skeleton, describe
from devcore.methods.terminal_rules import RULES, apply_rules
from devcore.methods.terminal_tree import check_tree, measurements, walk_tree
from devcore.methods.tree_fitting import fit_tree
from devcore.progress import Progress


@dataclass(frozen=True, eq=False)
class TerminalsEvidence:
    skeleton: Skeleton
    path: list[str]  # the rules tried, or the tree's questions, in words


class Terminals(Method):
    id = "terminals"
    title = "Terminal points"

    @classmethod
    def fit(cls, data: TrainingData, settings: Settings, progress: Progress) -> Self:
        if data.alphabet == ARABIC_INDIC:  # the paper's rules have nothing to learn
            return cls(data.alphabet, {})
        rows, train = extract(_rows, data.train, progress), data.train
        tree = fit_tree(rows, train.classes, train.weights(), len(data.alphabet.labels))
        return cls(data.alphabet, tree)

    def recipe(self, settings: Settings) -> dict[str, Any]:
        return {"tree_nodes": len(self.arrays["feature"])} if self.arrays else {"rules": len(RULES)}

    def check(self) -> None:
        super().check()
        if self.arrays:
            check_tree(self.arrays)

    def classify(self, glyphs: Sequence[Glyph]) -> list[Verdict]:
        decide = self._by_rules if self.alphabet == ARABIC_INDIC else self._by_tree
        return [decide(describe(glyph.grey)) for glyph in glyphs]

    def _by_rules(self, skeleton: Skeleton) -> Verdict:
        label, path = apply_rules(skeleton)
        ranking, doubt = (((label, 1.0),), None) if label else ((), "No rule fits.")
        return Verdict(self.id, label, None, ranking, TerminalsEvidence(skeleton, path), doubt)

    def _by_tree(self, skeleton: Skeleton) -> Verdict:
        shares, path = walk_tree(self.arrays, skeleton)
        ranking = self._ranked(shares)
        doubt = (
            None if ranking[0][1] >= MAJORITY else "Several classes end at this leaf of the tree."
        )
        return Verdict(self.id, *ranking[0], ranking, TerminalsEvidence(skeleton, path), doubt)


def _rows(glyphs: Sequence[Glyph]) -> np.ndarray:
    return np.array(
        [list(measurements(describe(glyph.grey)).values()) for glyph in glyphs], np.float32
    )
