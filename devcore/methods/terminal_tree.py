"""Our adaptation for other alphabets: the terminal-point features feed a fitted decision tree."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from devcore.imaging.glyph import SIZE
from devcore.methods.skeleton import Skeleton, describe
from devcore.methods.terminal_measures import measurements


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
