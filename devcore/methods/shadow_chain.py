"""Patil and Patil: one network reads shadows, another reads the contour, and the two vote.

Shadows: the midlines and diagonals cut the square into 8 triangles. The ink in each casts a shadow
on the triangle's two short sides, and the 16 lengths feed a 16-30-classes network.

Chain code: each step along the contour runs at 0, 45, 90 or 135 degrees. Those are counted in each
of 4 x 4 blocks, and the 64 counts feed a 64-32-classes network.

The outputs are added, each network's weighted by how well it did on validation data.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from devcore.data.samples import TrainingData
from devcore.imaging.glyph import SIZE, Glyph, stack_binary
from devcore.methods.base import Arrays, Settings, Verdict, extract
from devcore.methods.contour import DIRECTIONS, contour_links
from devcore.methods.network import NetworkMethod, NetworkPlan
from devcore.networks.mlp import Mlp
from devcore.progress import Progress

HALF = SIZE // 2
BLOCKS = 4
_DOWN, _ACROSS = np.indices((SIZE, SIZE)) + 0.5 - HALF
# For each pixel, its triangle, clockwise from twelve o'clock; one on a diagonal goes to the later.
OCTANTS = (np.floor(np.arctan2(_ACROSS, -_DOWN) / (np.pi / 4) + 1e-6) % 8).astype(int)
# The (top, left) of the quarter of the square in which each triangle lies.
QUARTERS = [corner for corner in ((0, HALF), (HALF, HALF), (HALF, 0), (0, 0)) for _ in range(2)]


def shadows(binary: np.ndarray) -> np.ndarray:
    """Boolean glyphs (n, 60, 60), True for ink -> (n, 8, 2, 30): each triangle's two shadows.

    The level side comes first, then the upright one. A feature is the shaded share of a side.

    >>> block = np.zeros((1, 60, 60), dtype=bool)
    >>> block[0, 2:8, 32:47] = True  # 15 wide and 6 high, just past twelve o'clock
    >>> for side in shadows(block)[0, 0]:
    ...     print("".join("#" if shaded else "." for shaded in side), side.mean())
    ..###############............. 0.5
    ..######...................... 0.2
    """
    octants = []
    for octant, (top, left) in enumerate(QUARTERS):
        quarter = np.s_[..., top : top + HALF, left : left + HALF]
        ink = binary[quarter] & (OCTANTS[quarter] == octant)
        octants.append(np.stack([ink.any(axis=1), ink.any(axis=2)], axis=1))
    return np.stack(octants, axis=1)


def chain_histograms(links: np.ndarray) -> np.ndarray:
    """Contour links -> (n, 4, 4, 4) by block row, block column and direction; the largest is 1.

    >>> links = np.zeros((1, 4, 60, 60), dtype=bool)
    >>> links[0, 0, 2, 2:10] = links[0, 2, 3:7, 10] = True  # 8 steps at 0 degrees, then 4 at 90
    >>> print(chain_histograms(links)[0, 0, 0])
    [1.  0.  0.5 0. ]
    """
    side = SIZE // BLOCKS
    counts = links.reshape(-1, len(DIRECTIONS), BLOCKS, side, BLOCKS, side).sum(axis=(3, 5))
    largest = np.maximum(counts.max(axis=(1, 2, 3), keepdims=True), 1)
    return (counts / largest).transpose(0, 2, 3, 1).astype(np.float32)


@dataclass(frozen=True, eq=False)
class ShadowChainEvidence:
    image: np.ndarray  # boolean (60, 60)
    shadows: np.ndarray  # (8, 2, 30)
    links: np.ndarray  # (4, 60, 60)
    histograms: np.ndarray  # (4, 4, 4)
    votes: np.ndarray  # (2, classes): the shadow network's outputs, then the chain code's
    weights: np.ndarray  # (2,)


class ShadowChain(NetworkMethod):
    id = "shadow-chain"
    title = "Shadow + chain code"
    plan = NetworkPlan(hidden=(32,), learning_rate=0.8)
    shadow_plan = NetworkPlan(hidden=(30,), learning_rate=0.8)

    @classmethod
    def fit(cls, data: TrainingData, settings: Settings, progress: Progress) -> Self:
        arrays: Arrays = {}
        accuracies = []
        for name, plan, features in (
            ("shadow", cls.shadow_plan, _shadow_features),
            ("chain", cls.plan, _chain_features),
        ):
            rows = extract(features, data.train, progress)
            network = plan.train(rows, data, settings, progress, f"Training {name} network")
            answers = network.outputs(extract(features, data.validation)).argmax(axis=1)
            accuracies.append(
                data.validation.weights() @ (answers == data.validation.classes) + 1e-9
            )
            arrays |= network.to_arrays(name)
        return cls(data.alphabet, arrays | {"weights": np.array(accuracies) / sum(accuracies)})

    def classify(self, glyphs: Sequence[Glyph]) -> list[Verdict]:
        images, weights = stack_binary(glyphs), self.arrays["weights"]
        shaded, links = shadows(images), contour_links(images)
        histograms = chain_histograms(links)
        outputs = [
            Mlp.from_arrays(self.arrays, name).outputs(features.reshape(len(images), -1))
            for name, features in (("shadow", shaded.mean(axis=3)), ("chain", histograms))
        ]
        return [
            self._verdict(
                weights @ votes,
                ShadowChainEvidence(images[i], shaded[i], links[i], histograms[i], votes, weights),
            )
            for i, votes in enumerate(np.stack(outputs, axis=1))
        ]


def _shadow_features(glyphs: Sequence[Glyph]) -> np.ndarray:
    return shadows(stack_binary(glyphs)).mean(axis=3).reshape(len(glyphs), -1)


def _chain_features(glyphs: Sequence[Glyph]) -> np.ndarray:
    return chain_histograms(contour_links(stack_binary(glyphs))).reshape(len(glyphs), -1)
