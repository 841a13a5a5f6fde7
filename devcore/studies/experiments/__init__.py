"""The papers' questions, answered by experiment. Results go to `experiments.json`."""

from collections.abc import Sequence

from devcore.alphabets import DEVANAGARI
from devcore.data.datasets import Collection
from devcore.model import Model
from devcore.progress import SILENT, Progress
from devcore.studies.experiments import questions, segments
from devcore.studies.experiments.bench import Bench
from devcore.studies.experiments.results import (
    Experiment,
    is_current,
    load_experiments,
    save_experiments,
)
from devcore.studies.experiments.writers import rerun_papers

__all__ = ["Experiment", "is_current", "load_experiments", "run_experiments", "save_experiments"]

SEEDS = 5


def run_experiments(
    model: Model,
    train: Sequence[Collection],
    test: Sequence[Collection],
    progress: Progress = SILENT,
) -> dict[str, Experiment]:
    """Those that the alphabet and the data allow. `model` needs `terminals` and `cnn`."""
    train_parts, test_parts = ([each.samples for each in split] for split in (train, test))
    bench = Bench(model.alphabet, train_parts, test_parts, SEEDS, progress)
    found = {
        "halftone": segments.halftone_after_preparation(bench),
        "counts": segments.counts_for_bits(bench),
        "grid-noise": questions.grid_noise(bench),
        "combining": questions.combining(bench),
        "rotation": questions.rotation(bench, model),
    }
    if len(bench.train) > 1:
        found["transfer"] = questions.transfer(bench)
    if model.alphabet == DEVANAGARI:  # what the segments paper studied
        found["raw-halftone"] = segments.halftone_on_raw_grey(bench)
    return found | rerun_papers(model.alphabet, train, test, progress)
