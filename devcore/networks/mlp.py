"""The papers' classifier: a sigmoid multilayer perceptron, trained by backpropagation."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.special import expit as sigmoid

from devcore.progress import Progress

BATCH = 32
Batch = tuple[np.ndarray, np.ndarray]  # inputs (n, features) and targets (n, classes)


@dataclass(eq=False)
class Mlp:
    weights: list[np.ndarray]  # (inputs, outputs) for each layer
    biases: list[np.ndarray]

    @classmethod
    def random(cls, sizes: Sequence[int], rng: np.random.Generator) -> "Mlp":
        weights = [rng.normal(0, 2 / np.sqrt(a), (a, b)) for a, b in pairwise(sizes)]
        # Centre each unit for inputs near one half; start each output at its prior.
        biases = [-layer.sum(axis=0) / 2 for layer in weights]
        biases[-1] -= np.log(sizes[-1])
        return cls(weights, biases)

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, np.ndarray], name: str) -> "Mlp":
        layers = range(sum(key.startswith(f"{name}.weight") for key in arrays))
        return cls(*([arrays[f"{name}.{kind}{i}"] for i in layers] for kind in ("weight", "bias")))

    def to_arrays(self, name: str) -> dict[str, np.ndarray]:
        return {
            f"{name}.{kind}{i}": array.astype(np.float32)
            for kind, layers in (("weight", self.weights), ("bias", self.biases))
            for i, array in enumerate(layers)
        }

    def gathered(self) -> np.ndarray:
        """Move the weights, then the biases, into one vector, so that one sum changes them all."""
        arrays = self.weights + self.biases
        vector = np.concatenate(arrays, axis=None)
        parts = np.split(vector, np.cumsum([array.size for array in arrays[:-1]]))
        views = [part.reshape(array.shape) for part, array in zip(parts, arrays, strict=True)]
        self.weights, self.biases = views[: len(self.weights)], views[len(self.weights) :]
        return vector

    def activations(self, inputs: np.ndarray) -> list[np.ndarray]:
        """Every layer, from the inputs to the outputs, each as (n, units)."""
        layers = [inputs.astype(float, copy=False)]
        for weight, bias in zip(self.weights, self.biases, strict=True):
            layers.append(sigmoid(layers[-1] @ weight + bias))
        return layers

    def outputs(self, inputs: np.ndarray) -> np.ndarray:
        return self.activations(inputs)[-1]

    def gradients(self, inputs: np.ndarray, targets: np.ndarray) -> tuple[float, list[np.ndarray]]:
        """Half the sum-squared error per sample, and its gradients: weights, then biases."""
        layers = self.activations(inputs)
        error = layers[-1] - targets
        blame = error / len(inputs)
        for_weights, for_biases = [], []
        for index in reversed(range(len(self.weights))):
            delta = blame * layers[index + 1] * (1 - layers[index + 1])
            for_weights.append(layers[index].T @ delta)
            for_biases.append(delta.sum(axis=0))
            if index:
                blame = delta @ self.weights[index].T
        return float(np.vdot(error, error)) / 2 / len(inputs), for_weights[::-1] + for_biases[::-1]


@dataclass(frozen=True)
class Descent:
    """Gradient descent with momentum."""

    steps: int
    learning_rate: float
    momentum: float

    def run(self, network: Mlp, batches: Iterable[Batch], progress: Progress, stage: str) -> None:
        parameters = network.gathered()
        velocity = np.zeros_like(parameters)
        losses = []
        for step, (inputs, targets) in zip(range(self.steps), batches, strict=False):
            loss, gradients = network.gradients(inputs, targets)
            # The rate fades over the last third, so that the last batches do not decide the result.
            rate = self.learning_rate * min(1, 3 * (1 - step / self.steps))
            velocity *= self.momentum
            velocity -= rate * np.concatenate(gradients, axis=None)
            parameters += velocity
            losses.append(loss)
            if len(losses) >= self.steps / 100 or step + 1 == self.steps:
                progress.update(stage, step + 1, self.steps, float(np.mean(losses)))
                losses.clear()
                if progress.stopped:
                    return


def random_batches(
    inputs: np.ndarray, targets: np.ndarray, weights: np.ndarray, rng: np.random.Generator
) -> Iterator[Batch]:
    """Endless batches, each sample drawn as often as its weight says."""
    while True:
        for rows in rng.choice(len(inputs), (1000, BATCH), p=weights):
            yield inputs[rows], targets[rows]
