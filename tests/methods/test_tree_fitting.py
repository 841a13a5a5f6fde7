"""Our decision tree beside scikit-learn's."""

import numpy as np
import pytest
from sklearn.tree import DecisionTreeClassifier

from devcore.methods.terminal_tree import visited_nodes
from devcore.methods.tree_fitting import fit_tree


def test_it_asks_the_same_questions_first_and_reads_as_well():
    rng = np.random.default_rng(0)
    classes = rng.integers(0, 6, 4000)
    rows = (rng.normal(0, 1, (6, 8))[classes] + rng.normal(0, 1, (4000, 8))).astype(np.float32)
    weights, train, test = rng.uniform(1, 3, 2000) / 4000, slice(2000), slice(2000, None)
    ours = fit_tree(rows[train], classes[train], weights, 7)
    theirs = DecisionTreeClassifier(
        criterion="entropy", min_samples_leaf=5, max_leaf_nodes=2500, random_state=0
    ).fit(rows[train], classes[train], weights)

    assert ours["feature"][:7].tolist() == theirs.tree_.feature[:7].tolist()
    assert ours["threshold"][:7] == pytest.approx(theirs.tree_.threshold[:7])
    answers = [ours["shares"][visited_nodes(ours, row)[-1]].argmax() for row in rows[test]]
    assert np.mean(answers == theirs.predict(rows[test])) > 0.97


def test_samples_that_cannot_be_told_apart_share_a_leaf():
    tree = fit_tree(np.ones((4, 3)), np.array([0, 0, 0, 1]), np.ones(4), 2)
    assert tree["shares"].tolist() == [[0.75, 0.25]]
