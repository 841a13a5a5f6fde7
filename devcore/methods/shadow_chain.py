"""Patil and Patil: one network on shadows, one on contour directions, and a weighted vote."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from devcore.data.samples import TrainingData
from devcore.imaging.glyph import SIZE, Glyph, stack_binary
from devcore.methods.base import Arrays, Settings, Verdict, extract
from devcore.methods.network import NetworkMethod, NetworkPlan
from devcore.networks.mlp import Mlp
from devcore.progress import Progress

HALF = SIZE // 2
BLOCKS = 4
DIRECTIONS = {0: (0, 1), 45: (-1, 1), 90: (-1, 0), 135: (-1, -1)}  # degrees: (down, across)
_MARGIN = 3  # Canny finds no edge at a picture's rim


def _octants() -> np.ndarray:
    down, across = np.indices((SIZE, SIZE)) + 0.5 - HALF
    return (np.floor(np.arctan2(across, -down) / (np.pi / 4) + 1e-6) % 8).astype(int)


OCTANTS = _octants()  # for each pixel, its triangle, clockwise from twelve o'clock
# The (top, left) of the quarter of the box in which each octant lies.
QUARTERS = [corner for corner in ((0, HALF), (HALF, HALF), (HALF, 0), (0, 0)) for _ in range(2)]


def shadows(binary: np.ndarray) -> np.ndarray:
    """Boolean glyphs (n, 60, 60) -> (n, 8, 2, 30): where ink shades each octant's two sides.

    The level side comes first, then the upright one. A feature is the shaded share of a side.
    """
    octants = []
    for octant, (top, left) in enumerate(QUARTERS):
        quarter = np.s_[..., top : top + HALF, left : left + HALF]
        ink = binary[quarter] & (OCTANTS[quarter] == octant)
        octants.append(np.stack([ink.any(axis=1), ink.any(axis=2)], axis=1))
    return np.stack(octants, axis=1)


def contour_links(binary: np.ndarray) -> np.ndarray:
    """Boolean glyphs -> (n, 4, 60, 60): contour pixels with a neighbour in each direction."""
    from skimage.feature import canny  # slow to import, and most commands never need it

    padded = np.pad(binary, ((0, 0), (_MARGIN, _MARGIN), (_MARGIN, _MARGIN)))
    edges = canny(np.concatenate(padded).astype(np.float32), mode="nearest").reshape(padded.shape)
    edges = _without_stairs(edges)
    links = np.stack([edges & np.roll(edges, (-y, -x), (1, 2)) for y, x in DIRECTIONS.values()], 1)
    # An edge can fall just outside the glyph's square; it counts for the pixel inside.
    links[..., [_MARGIN, -_MARGIN - 1], :] |= links[..., [_MARGIN - 1, -_MARGIN], :]
    links[..., [_MARGIN, -_MARGIN - 1]] |= links[..., [_MARGIN - 1, -_MARGIN]]
    return links[..., _MARGIN:-_MARGIN, _MARGIN:-_MARGIN]


def _without_stairs(edges: np.ndarray) -> np.ndarray:
    """Canny draws a slope as stairs, which would count as level and upright steps too."""
    is_white_square = np.indices(edges.shape[1:]).sum(axis=0) % 2 == 0
    for squares in (is_white_square, ~is_white_square):  # neighbours must not both go
        upright, level = (np.roll(edges, 1, axis) ^ np.roll(edges, -1, axis) for axis in (1, 2))
        edges = edges & ~(upright & level & squares)
    return edges


def chain_histograms(links: np.ndarray) -> np.ndarray:
    """Links -> (n, 4, 4, 4) by block row, block column and direction, over the largest count."""
    side = SIZE // BLOCKS
    counts = links.reshape(len(links), 4, BLOCKS, side, BLOCKS, side).sum(axis=(3, 5))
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
