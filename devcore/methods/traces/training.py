"""A short training run of a paper's network, recorded round by round."""

import math
from copy import deepcopy
from dataclasses import dataclass, field

import numpy as np

from devcore.data.samples import Samples
from devcore.methods.grid import NOISY_ROUNDS, ROUNDS, Grid, three_phases
from devcore.methods.network import NetworkMethod
from devcore.methods.shadow_chain import ShadowChain
from devcore.methods.traces.network import network_inputs
from devcore.networks.mlp import Descent, Mlp, random_batches
from devcore.progress import Progress

# Batches in a round, by the number of hidden layers: a deeper network is slower to start.
_BATCHES = {1: 10, 2: 50}
_CLASSES_AT_THAT = 20  # each further 20 classes take as many batches again


@dataclass(frozen=True, eq=False)
class Run:
    networks: list[Mlp]  # as it began, and after each round
    errors: list[float]  # on the batches as they were fed, at even intervals
    right: list[int]  # how many of the samples each of `networks` reads right
    batches: int  # in a round
    noisy_rounds: range  # counted from 0

    def outputs(self, inputs: np.ndarray) -> np.ndarray:
        """(1 + rounds, classes): what the network made of one glyph as it learnt."""
        return np.array([network.outputs(inputs.ravel()) for network in self.networks])


def training_run(method: NetworkMethod, name: str, samples: Samples) -> Run:
    """Train a new network like the method's `name`, by its own features, plan and schedule."""
    plan = (
        method.shadow_plan if isinstance(method, ShadowChain) and name == "shadow" else method.plan
    )
    rng, classes = np.random.default_rng(0), len(method.alphabet.labels)
    rows = np.array([network_inputs(verdict)[name] for verdict in method.classify(samples.glyphs)])
    network = Mlp.random((rows.shape[1], *plan.hidden, classes), rng)
    batches = _BATCHES[len(plan.hidden)] * math.ceil(classes / _CLASSES_AT_THAT)
    steps, is_noisy = ROUNDS * batches, isinstance(method, Grid)
    stream = random_batches(rows, np.eye(classes)[samples.classes], samples.weights(), rng)
    stream = three_phases(stream, steps, rng) if is_noisy else stream
    recorder = _Recorder(network, batches, [deepcopy(network)])
    Descent(steps, plan.learning_rate, plan.momentum).run(network, stream, recorder, name)
    answers = (each.outputs(rows).argmax(axis=1) for each in recorder.networks)
    right = [int((each == samples.classes).sum()) for each in answers]
    return Run(
        recorder.networks, recorder.errors, right, batches, NOISY_ROUNDS if is_noisy else range(0)
    )


@dataclass(eq=False)
class _Recorder(Progress):
    network: Mlp
    batches: int
    networks: list[Mlp]
    errors: list[float] = field(default_factory=list)

    def update(self, stage: str, done: int, total: int, loss: float | None = None) -> None:
        self.errors.append(loss or 0.0)
        if done % self.batches == 0:
            self.networks.append(deepcopy(self.network))
