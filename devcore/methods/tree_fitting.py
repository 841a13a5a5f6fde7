"""Growing a decision tree by information gain. It is ours so that a plain install can train."""

import heapq
from typing import NamedTuple

import numpy as np
from scipy.special import xlogy

_MOST_LEAVES = 2500  # keeps the stored tree small
_LARGEST_LEAF_MINIMUM, _SAMPLES_PER_LEAF_STEP = 5, 500  # with more data, ask more of a leaf
_LEAF = -2  # stands for a leaf's feature and threshold; its children are -1


class _Split(NamedTuple):
    gain: float
    feature: int
    threshold: float


def fit_tree(
    rows: np.ndarray, classes: np.ndarray, weights: np.ndarray, class_count: int
) -> dict[str, np.ndarray]:
    """Always split the leaf that gains most. A second child is for values over the threshold.

    >>> rows, classes = np.array([[5, 0], [7, 1], [6, 4], [8, 5]]), np.array([0, 0, 1, 1])
    >>> tree = fit_tree(rows, classes, np.ones(4), 2)
    >>> print(tree["feature"][0], tree["threshold"][0], tree["shares"][tree["children"][0, 1]])
    1 2.5 [0. 1.]
    """
    fewest = min(_LARGEST_LEAF_MINIMUM, 1 + len(rows) // _SAMPLES_PER_LEAF_STEP)
    questions = _Questions(rows)
    shares: list[np.ndarray] = []
    waiting: list[tuple[float, int, _Split, np.ndarray]] = []

    def add_leaf(members: np.ndarray) -> int:
        own = np.bincount(classes[members], weights[members], class_count)
        shares.append(own / own.sum())
        if split := questions.best(members, classes[members], weights[members], fewest):
            heapq.heappush(waiting, (-split.gain, len(shares) - 1, split, members))
        return len(shares) - 1

    add_leaf(np.arange(len(rows)))
    branches: dict[int, tuple[int, float, int, int]] = {}
    while waiting and len(branches) + 1 < _MOST_LEAVES:
        _, node, (_, feature, threshold), members = heapq.heappop(waiting)
        is_over = rows[members, feature].astype(float) > threshold
        branches[node] = feature, threshold, add_leaf(members[~is_over]), add_leaf(members[is_over])
    nodes = np.array([branches.get(node, (_LEAF, _LEAF, -1, -1)) for node in range(len(shares))])
    return {
        "feature": nodes[:, 0].astype(np.int16),
        "threshold": nodes[:, 1].astype(float),
        "children": nodes[:, 2:].astype(np.int32),
        "shares": np.array(shares, dtype=np.float16),
    }


class _Questions:
    """Every feature's distinct values in one sorted list, so that one pass tries them all."""

    def __init__(self, rows: np.ndarray) -> None:
        distinct = [np.unique(column, return_inverse=True) for column in rows.T]
        sizes = [len(values) for values, _ in distinct]
        self.values = np.concatenate([values for values, _ in distinct]).astype(float)
        self.features = np.repeat(np.arange(len(sizes)), sizes)
        self.places = np.column_stack([ranks for _, ranks in distinct]) + np.cumsum(sizes) - sizes

    def best(
        self, members: np.ndarray, classes: np.ndarray, weights: np.ndarray, fewest: int
    ) -> _Split | None:
        present, classes = np.unique(classes, return_inverse=True)
        if len(present) < 2:
            return None
        width, count = self.places.shape[1], len(present)
        used, slots = np.unique(self.places[members].ravel(), return_inverse=True)
        cells = slots * count + np.repeat(classes, width)
        table = np.bincount(cells, np.repeat(weights, width), len(used) * count).reshape(-1, count)
        # Each feature's values hold every member once, so the running sums restart at each.
        features, whole = self.features[used], np.bincount(classes, weights)
        under = table.cumsum(axis=0) - features[:, None] * whole
        sizes = np.bincount(slots).cumsum() - features * len(members)
        allowed = np.flatnonzero((sizes >= fewest) & (len(members) - sizes >= fewest))
        if not len(allowed):
            return None
        gains = _entropy(whole) - _entropy(under[allowed]) - _entropy(whole - under[allowed])
        best = allowed[gains.round(10).argmax()]  # of equal questions, the first
        threshold = self.values[used[best : best + 2]].mean()
        return _Split(float(gains.max()), int(features[best]), float(threshold))


def _entropy(weights: np.ndarray) -> np.ndarray:
    """Of the classes in the last axis, times their whole weight."""
    weights = weights.clip(0)
    total = weights.sum(axis=-1)
    return xlogy(total, total) - xlogy(weights, weights).sum(axis=-1)
