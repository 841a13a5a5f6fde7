"""The Training step: a recorded run for each of a lesson's networks."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from devcore.methods.network import NetworkMethod
from devcore.methods.traces.network import network_inputs
from devcore.methods.traces.practice import Practice
from devcore.methods.traces.training import Run, training_run
from devcore.networks.mlp import BATCH
from ui.lessons.subject import Subject
from ui.lessons.trials import tried

_UNITS = 9  # shown as pictures: those whose weights change most
_SAMPLES = 6


def training(subject: Subject, method_ids: Sequence[str]) -> dict[str, Any] | None:
    """None where there is nothing to train on, or no network to train."""
    model, runs = subject.model, []
    source = tried(model, ("source",), _source)
    for method_id in method_ids:
        method = model.methods[method_id]
        if source is None or not isinstance(method, NetworkMethod):
            return None
        is_own = method_id == subject.verdict.method
        verdict = subject.verdict if is_own else subject.result.verdicts[method_id]
        for name, inputs in network_inputs(verdict).items():
            run = tried(model, ("training", method_id, name), partial(_run, method, name))
            assert run is not None
            runs.append(_replay(run, inputs))
    return {"runs": runs, "teacher": _teacher(subject), "batch": BATCH, **(source or {})}


def _run(method: NetworkMethod, name: str, practice: Practice) -> Run:
    return training_run(method, name, practice.varied)


def _source(practice: Practice) -> dict[str, Any]:
    samples, taught, labels = practice.varied, len(practice.pictures), practice.alphabet.labels
    words = "synthetic glyphs" if practice.has_paths else "synthetic variations on your samples"
    share = f", of {taught} of the {len(labels)} classes" if taught < len(labels) else ""
    return {
        "source": words + share,
        "count": len(samples),
        "samples": [glyph.binary for glyph in samples.glyphs[:_SAMPLES]],
    }


def _teacher(subject: Subject) -> str:
    """A model's record comes from a file, and may say anything."""
    counts = subject.model.records[subject.verdict.method].get("training_data")
    if isinstance(counts, dict) and counts and all(isinstance(n, int) for n in counts.values()):
        return f"{sum(counts.values()):,} samples of handwriting"
    return "samples of handwriting"


def _replay(run: Run, inputs: np.ndarray) -> dict[str, Any]:
    weights = np.array([network.weights[0].T for network in run.networks])
    units = np.sort(np.argsort(-np.linalg.norm(weights[-1] - weights[0], axis=1))[:_UNITS])
    noisy = run.noisy_rounds
    return {
        "units": units.tolist(),
        "weights": weights[:, units],
        "outputs": run.outputs(inputs),
        "errors": np.array(run.errors),
        "right": run.right,
        "batches": run.batches,
        "noisy": [noisy.start, noisy.stop] if noisy else [],
    }
