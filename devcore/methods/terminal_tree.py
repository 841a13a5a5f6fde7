"""Our adaptation for other alphabets: the terminal-point features feed a fitted decision tree."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from devcore.imaging.glyph import SIZE
from devcore.methods.skeleton import Skeleton, describe
from devcore.methods.terminal_measures import measurements

_MOST_LEAVES = 2500  # keeps the stored tree small
_LARGEST_LEAF_MINIMUM, _SAMPLES_PER_LEAF_STEP = 5, 500  # with more data, ask more of a leaf


def fit_tree(
    rows: np.ndarray, classes: np.ndarray, weights: np.ndarray, class_count: int, seed: int
) -> dict[str, np.ndarray]:
    from sklearn.tree import DecisionTreeClassifier

    fitted = DecisionTreeClassifier(
        criterion="entropy",
        min_samples_leaf=min(_LARGEST_LEAF_MINIMUM, 1 + len(rows) // _SAMPLES_PER_LEAF_STEP),
        max_leaf_nodes=_MOST_LEAVES,
        random_state=seed,
    ).fit(rows, classes, sample_weight=weights)
    tree = fitted.tree_
    shares = np.zeros((tree.node_count, class_count), dtype=np.float16)
    shares[:, fitted.classes_] = tree.value[:, 0]
    return {
        "feature": tree.feature.astype(np.int16),
        "threshold": tree.threshold,
        "children": np.column_stack([tree.children_left, tree.children_right]).astype(np.int32),
        "shares": shares,
    }


def check_tree(tree: Mapping[str, np.ndarray]) -> None:
    """One glyph tries one branch only, so look over all of them."""
    count = len(measurements(describe(np.full((SIZE, SIZE), 255))))
    sizes = {len(array) for array in tree.values()}
    if (
        len(sizes) > 1
        or tree["children"].max() >= min(sizes)
        or np.abs(tree["feature"]).max() >= count
    ):
        raise ValueError("a branch leads nowhere")


def visited_nodes(tree: Mapping[str, np.ndarray], values: Sequence[float]) -> list[int]:
    """From the root to a leaf. A node's second child is for values over its threshold."""
    nodes = [node := 0]
    while min(tree["children"][node].tolist()) > node:  # a child follows its parent; a leaf has -1
        value = float(np.float32(values[tree["feature"][node]]))  # as it was when fitted
        node = int(tree["children"][node, int(value > float(tree["threshold"][node]))])
        nodes.append(node)
    return nodes


def walk_tree(tree: Mapping[str, np.ndarray], skeleton: Skeleton) -> tuple[np.ndarray, list[str]]:
    """The class shares at the leaf, and each question on the way with its answer."""
    features = list(measurements(skeleton).items())
    nodes, path = visited_nodes(tree, [value for _, value in features]), []
    for node, child in pairwise(nodes):
        name, value = features[tree["feature"][node]]
        threshold = float(tree["threshold"][node])
        side = "over" if child == tree["children"][node, 1] else "not over"
        shown = "none" if value < 0 else f"{round(value, 2):g}"
        test = "" if threshold < 0 else f" ({side} {round(threshold, 2):g})"
        path.append(f"{name.capitalize()}: {shown}{test}")
    return tree["shares"][nodes[-1]].astype(float), path
