"""What a small network was fed, what each unit added up, and what would change its answer."""

from dataclasses import dataclass

import numpy as np

from devcore.methods.base import Method, Verdict
from devcore.methods.shadow_chain import ShadowChainEvidence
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


def network_inputs(verdict: Verdict) -> dict[str, np.ndarray]:
    """What each of the method's networks was fed, by the name under which it is stored."""
    evidence = verdict.evidence
    if isinstance(evidence, ShadowChainEvidence):
        shadows = evidence.shadows.mean(axis=2)
        return {"shadow": shadows.ravel(), "chain": evidence.histograms.ravel()}
    return {"network": evidence.layers[0]}


def flips_towards(method: Method, bits: np.ndarray, label: str) -> list[int] | None:
    """Bits that, flipped together, make the network answer `label`; None if none are found.

    Each flip is the one that helps most, so there may be a shorter list.
    """
    network, wanted = Mlp.from_arrays(method.arrays, "network"), method.alphabet.labels.index(label)
    bits = bits.ravel() > 0
    flips = np.zeros_like(bits)
    while network.outputs(bits ^ flips).argmax() != wanted:
        if flips.sum() > len(bits) // 2:
            return None
        outputs = np.log(network.outputs(bits ^ (flips | np.eye(len(bits), dtype=bool))) + 1e-30)
        lead = outputs[:, wanted] - np.delete(outputs, wanted, axis=1).max(axis=1)
        flips[np.where(flips, -np.inf, lead).argmax()] = True
    return np.flatnonzero(flips).tolist()
