"""The forward pass of a convolutional network, in NumPy alone.

Layer i has `conv{i}.weight` (3, 3, in, out) and `conv{i}.bias`; `pools` says which layers are
followed by 2 x 2 max pooling. Two dense layers, `hidden` and `output`, end the network. The quick
CNN has no `hidden`: its `output` reads the last maps, once they are levelled.
"""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.lib.stride_tricks import as_strided

from devcore.networks.views import VIEWS, view

INPUT_SIZE = 32


def network_input(grey: np.ndarray) -> np.ndarray:
    """uint8 glyphs (n, 60, 60) -> float32 (n, 32, 32, 1): halved, with a margin of one pixel."""
    rows = grey[:, ::2].astype(np.float32) + grey[:, 1::2]
    images = np.zeros((len(grey), INPUT_SIZE, INPUT_SIZE, 1), dtype=np.float32)
    images[:, 1:-1, 1:-1, 0] = (rows[:, :, ::2] + rows[:, :, 1::2]) / (4 * 255)
    return images


def feature_maps(images: np.ndarray, weights: Mapping[str, np.ndarray]) -> Iterator[np.ndarray]:
    """Each convolutional layer's output in turn, as (n, height, width, channels)."""
    maps = images
    for layer, is_pooled in enumerate(weights["pools"]):
        maps = convolve(maps, weights[f"conv{layer}.weight"])
        if is_pooled:  # pooling first leaves a quarter of the adding and clipping
            maps = max_pool(maps)
        maps += weights[f"conv{layer}.bias"]
        yield np.maximum(maps, 0, out=maps)


def logits(images: np.ndarray, weights: Mapping[str, np.ndarray]) -> np.ndarray:
    """One score per class, (n, classes)."""
    if "hidden.weight" in weights:
        hidden = last_maps(images, weights) @ weights["hidden.weight"] + weights["hidden.bias"]
        features = np.maximum(hidden, 0)
    else:
        features = quick_features(images, weights)
    return features @ weights["output.weight"] + weights["output.bias"]


def last_maps(images: np.ndarray, weights: Mapping[str, np.ndarray]) -> np.ndarray:
    """The last convolution's output, a row per image."""
    # A few images at a time keep the patches in the processor's cache.
    chunks = (images[start : start + 4] for start in range(0, len(images), 4))
    last = np.concatenate([[*feature_maps(chunk, weights)][-1] for chunk in chunks])
    return last.reshape(len(images), -1)


def quick_features(images: np.ndarray, weights: Mapping[str, np.ndarray]) -> np.ndarray:
    """What the quick CNN's last layer reads. In doubt, it takes the mean over warped views."""
    features = levelled(last_maps(images, weights))
    scores = features @ weights["output.weight"] + weights["output.bias"]
    chances = probabilities(scores, float(weights["temperature"]))
    if (doubted := chances.max(axis=1) < weights["threshold"]).any():
        for number in range(1, VIEWS):
            features[doubted] += levelled(last_maps(view(images[doubted], number), weights))
        features[doubted] /= VIEWS
    return features


def levelled(rows: np.ndarray) -> np.ndarray:
    """The power keeps a few strong responses from drowning the rest; length 1 evens out the pen."""
    roots = np.sqrt(rows * np.sqrt(rows))  # the power 3/4
    return roots / np.maximum(np.linalg.norm(roots, axis=1, keepdims=True), 1e-6)


def probabilities(scores: np.ndarray, temperature: float) -> np.ndarray:
    """Softmax against one more score, fixed at 0: what a row lacks of 1 is "none of these"."""
    scaled = scores / temperature
    peak = np.maximum(scaled.max(axis=1, keepdims=True), 0)
    odds = np.exp(scaled - peak)
    return odds / (odds.sum(axis=1, keepdims=True) + np.exp(-peak))


def convolve(maps: np.ndarray, kernels: np.ndarray) -> np.ndarray:
    """Zero-padded 3 x 3 cross-correlation, as one matrix product over all patches."""
    count, height, width, channels = maps.shape
    padded = np.zeros((count, height + 2, width + 2, channels), dtype=np.float32)
    padded[:, 1:-1, 1:-1] = maps
    if channels == 1:  # copying whole shifted planes is faster than copying threes of pixels
        planes = np.stack(
            [padded[:, y : y + height, x : x + width, 0] for y, x in np.ndindex(3, 3)]
        )
        return (planes.reshape(9, -1).T @ kernels.reshape(9, -1)).reshape(count, height, width, -1)
    image, row, column, channel = padded.strides
    patches = as_strided(
        padded, (count, height, width, 3, 3 * channels), (image, row, column, row, channel)
    )
    products = patches.reshape(-1, 9 * channels) @ kernels.reshape(9 * channels, -1)
    return products.reshape(count, height, width, -1)


def max_pool(maps: np.ndarray) -> np.ndarray:
    rows = np.maximum(maps[:, ::2], maps[:, 1::2])
    return np.maximum(rows[:, :, ::2], rows[:, :, 1::2])
