"""What each unit of a small network added up."""

from dataclasses import dataclass

import numpy as np

from devcore.methods.base import Method
from devcore.networks.mlp import Mlp


@dataclass(frozen=True, eq=False)
class Layer:
    weights: np.ndarray  # (units below, units)
    biases: np.ndarray
    sums: np.ndarray  # before the sigmoid
    activations: np.ndarray


def network_layers(method: Method, name: str, inputs: np.ndarray) -> list[Layer]:
    """The layers after the inputs, of the network that the method stores under `name`."""
    network = Mlp.from_arrays(method.arrays, name)
    values = network.activations(inputs.ravel())
    return [
        Layer(weights, biases, values[depth] @ weights + biases, values[depth + 1])
        for depth, (weights, biases) in enumerate(zip(network.weights, network.biases, strict=True))
    ]
