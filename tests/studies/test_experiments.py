import shutil
from collections import Counter

import numpy as np
import pytest

from devcore.alphabets import ARABIC_INDIC, DEVANAGARI
from devcore.data.datasets import Collection
from devcore.data.samples import Samples
from devcore.imaging.glyph import SIZE, Glyph
from devcore.methods.dct import Dct
from devcore.paths import SHIPPED_MODELS
from devcore.progress import SILENT
from devcore.studies.experiments import (
    Experiment,
    is_current,
    load_experiments,
    save_experiments,
    writers,
)


def collection(people, copies=2):
    """Each person has shapes of their own, so that nothing learnt carries over to another."""
    glyphs, classes, paths = [], [], []
    for person in people:
        for value in range(10):
            shape = np.random.default_rng([person, value]).random((SIZE, SIZE)) > 0.5
            glyphs += [Glyph(shape.astype(np.uint8) * 255)] * copies
            classes += [value] * copies
            paths += [f"{value}/writer{person:03}_{copy}.png" for copy in range(copies)]
    return Collection("hands", Samples.of(glyphs, classes, "hands"), [], paths)


@pytest.fixture
def small_rerun(monkeypatch):
    rerun = writers.Rerun(Dct, DEVANAGARI, ((1, 10), (40, 40)), draws=2)
    monkeypatch.setattr(writers, "RERUNS", [rerun])


@pytest.mark.parametrize(("tested", "most"), [(range(4, 8), "4"), (range(4), "3")])
def test_new_people_are_never_those_who_were_trained_on(small_rerun, tested, most):
    found = writers.rerun_papers(DEVANAGARI, [collection(range(4))], [collection(tested)], SILENT)
    experiment = found["writers: dct"]
    assert (experiment.conditions, experiment.collection) == (["1", most], "hands")
    assert experiment.train_samples == [10, 10 * int(most)]
    assert experiment.mean(writers.OWN).tolist() == [1, 1]
    assert experiment.mean(writers.SAME_PEOPLE).tolist() == [1, 1]
    assert experiment.mean(writers.NEW_PEOPLE).max() < 0.35


def test_no_paper_is_rerun_without_writers_or_on_another_script(small_rerun):
    named = collection(range(3))
    unnamed = Collection("hands", named.samples, [], ["0/1.png"] * len(named.samples))
    assert writers.rerun_papers(DEVANAGARI, [unnamed], [unnamed], SILENT) == {}
    assert writers.rerun_papers(ARABIC_INDIC, [named], [named], SILENT) == {}


def test_a_draw_takes_one_of_each_from_everyone_before_any_second():
    plain = collection(range(3), copies=4).samples
    pool = Samples.of(plain.glyphs, plain.classes, "hands", np.repeat(list("abc"), 40).tolist())
    own, others = writers.draw_samples(pool, ["a", "c"], 25, np.random.default_rng(0))
    assert (
        sorted(Counter(zip(own.writers, own.classes, strict=True)).values()) == [1] * 15 + [2] * 5
    )
    assert (len(others), set(others.writers)) == (55, {"a", "c"})


def test_an_experiment_on_other_weights_is_not_shown(tmp_path):
    experiment = Experiment(["clean"], {"cnn": [[0.9]]}, 10)
    shutil.copy(SHIPPED_MODELS / "devanagari/model.json", tmp_path)
    save_experiments({"rotation": experiment, "halftone": experiment}, tmp_path)
    assert is_current(tmp_path)
    assert list(load_experiments(tmp_path)) == ["rotation", "halftone"]
    shutil.copy(SHIPPED_MODELS / "arabic-indic/model.json", tmp_path)
    assert not is_current(tmp_path)
    assert list(load_experiments(tmp_path)) == ["halftone"]
