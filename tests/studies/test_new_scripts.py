"""The quick CNN on four scripts that no shipped model has seen."""

import numpy as np
import pytest

from benchmarks.alphabet import AIMS, SCRIPTS, first_samples, measure
from devcore.model import find_alphabet, load_model


@pytest.mark.parametrize(("each", "aim"), AIMS.items())
def test_a_few_samples_teach_a_script(devcore, data, tmp_path, each, aim):
    rows = []
    for script in SCRIPTS:
        source = data / "scripts" / f"{script}.zip"
        samples = first_samples(source, each, tmp_path)
        devcore("train", samples, "--new-alphabet", script, "--out", tmp_path, "--method", "cnn")
        rows.append(measure(load_model(tmp_path, find_alphabet(script, tmp_path)), source))
    assert np.mean([row.right["cnn"] for row in rows]) >= aim
    assert max(row.sure_wrong for row in rows) <= 3
    assert min(row.scribbles_unsure for row in rows) >= 95
