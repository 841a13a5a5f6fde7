"""Our adaptation for other alphabets: the terminal-point features feed a fitted decision tree."""

from collections.abc import Mapping

import numpy as np

from devcore.imaging.glyph import SIZE
from devcore.methods.skeleton import COLUMN_NAMES, ROW_NAMES, Point, Skeleton, describe

_REGIONS = [f"{row} {column}" for row in ROW_NAMES for column in COLUMN_NAMES]
_NOWHERE = Point(-1, -1)
_MOST_LEAVES = 2500  # keeps the stored tree small
_LARGEST_LEAF_MINIMUM, _SAMPLES_PER_LEAF_STEP = 5, 500  # with more data, ask more of a leaf


def measurements(skeleton: Skeleton) -> dict[str, float]:
    """The tree's features by name. Places run from 0 to 1, and are -1 if there is no such point."""
    found: dict[str, float] = {
        "loops": len(skeleton.loops),
        "size in pen widths": skeleton.length,
        "width for its length": skeleton.width,
    }
    found |= {f"curves on the {side}": count for side, count in skeleton.curves.items()}
    for kind, points in (("terminals", skeleton.terminals), ("junctions", skeleton.junctions)):
        regions = [point.region for point in points]
        found[kind] = len(points)
        found |= {f"{kind} at {region}": regions.count(region) for region in _REGIONS}
    for name, points in (
        ("highest terminal", skeleton.terminals),
        ("lowest terminal", skeleton.terminals[::-1]),
        ("leftmost terminal", sorted(skeleton.terminals)),
        ("rightmost terminal", sorted(skeleton.terminals, reverse=True)),
        ("highest junction", skeleton.junctions),
        ("lowest junction", skeleton.junctions[::-1]),
        ("largest loop", skeleton.loops),
    ):
        point = points[0] if points else _NOWHERE
        found |= {f"{name}, from the left": point.x, f"{name}, from the top": point.y}
    return found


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


def walk_tree(tree: Mapping[str, np.ndarray], skeleton: Skeleton) -> tuple[np.ndarray, list[str]]:
    """The class shares at the leaf, and each question on the way with its answer."""
    features = list(measurements(skeleton).items())
    node, path = 0, []
    while (
        min(tree["children"][node].tolist()) > node
    ):  # a child comes after its parent; a leaf has -1
        name, value = features[tree["feature"][node]]
        threshold = float(tree["threshold"][node])
        is_above = float(np.float32(value)) > threshold
        shown = "none" if value < 0 else f"{round(value, 2):g}"
        test = (
            ""
            if threshold < 0
            else f" ({'over' if is_above else 'not over'} {round(threshold, 2):g})"
        )
        path.append(f"{name.capitalize()}: {shown}{test}")
        node = int(tree["children"][node, int(is_above)])
    return tree["shares"][node].astype(float), path
