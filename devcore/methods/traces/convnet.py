"""Inside the CNN: every layer, what drove each unit, and what hiding some ink does."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from devcore.methods.cnn import Cnn
from devcore.networks import convnet

COVER, _COVER_STEP = 8, 4  # the side of the square that is hidden, and how far it moves


@dataclass(frozen=True, eq=False)
class Stage:
    """A layer. A map is explained at its strongest place; a dense unit is a map of one pixel."""

    maps: np.ndarray  # (units, height, width)
    parts: np.ndarray  # (units, units below): what each of those adds at that place
    biases: np.ndarray
    fields: np.ndarray  # (units, 3): the top, left and side of the input that the place can see
    is_pooled: bool = False


def stages(method: Cnn, image: np.ndarray) -> list[Stage]:
    """The convolutions, then the dense layers, for the network's (32, 32) input."""
    weights, below, found = method.weights, image[None, :, :, None], []
    stride, reach = (
        1,
        0,
    )  # a pixel of `below` is this many input pixels, and sees this far past them
    for layer, maps in enumerate(convnet.feature_maps(below, weights)):
        kernels, is_pooled = weights[f"conv{layer}.weight"], bool(weights["pools"][layer])
        sums = convnet.convolve(below, kernels)[0]
        rows, columns = np.divmod(sums.reshape(-1, sums.shape[2]).argmax(axis=0), sums.shape[1])
        windows = sliding_window_view(np.pad(below[0], ((1, 1), (1, 1), (0, 0))), (3, 3), (0, 1))
        parts = np.einsum("uiyx,yxiu->ui", windows[rows, columns], kernels)
        reach += stride
        side = np.full(len(rows), stride + 2 * reach)
        fields = np.column_stack([stride * rows - reach, stride * columns - reach, side])
        biases = weights[f"conv{layer}.bias"]
        found.append(Stage(maps[0].transpose(2, 0, 1), parts, biases, fields, is_pooled))
        below, stride = maps, stride * (1 + is_pooled)
    if method.is_quick:
        below = convnet.quick_features(image[None, :, :, None], weights).reshape(below.shape)
    for name in ("output",) if method.is_quick else ("hidden", "output"):
        inputs, biases = below.reshape(-1, below.shape[-1]), weights[f"{name}.bias"]
        parts = np.einsum(
            "pi,piu->ui", inputs, weights[f"{name}.weight"].reshape(*inputs.shape, -1)
        )
        below = parts.sum(axis=1) + biases
        below = np.maximum(below, 0) if name == "hidden" else below
        whole = np.tile([0, 0, len(image)], (len(biases), 1))
        found.append(Stage(below[:, None, None], parts, biases, whole))
    return found


def filter_responses(method: Cnn, image: np.ndarray) -> np.ndarray:
    """(filters, 32, 32): the first layer's sums, bias included, before clipping and pooling."""
    sums = convnet.convolve(image[None, :, :, None], method.weights["conv0.weight"])[0]
    return (sums + method.weights["conv0.bias"]).transpose(2, 0, 1)


@dataclass(frozen=True, eq=False)
class Hiding:
    """The network's view with one square of ink hidden at a time. Row 0 hides nothing."""

    corners: np.ndarray  # (squares, 2): top and left; only squares that hold ink
    scores: np.ndarray  # (1 + squares, classes)
    chances: np.ndarray  # likewise
    importance: np.ndarray  # (32, 32), 0 to 1: the worst fall of the best score when it is hidden


def hiding(method: Cnn, image: np.ndarray) -> Hiding:
    starts = range(0, len(image) - COVER + 1, _COVER_STEP)
    corners = [(y, x) for y in starts for x in starts if image[y : y + COVER, x : x + COVER].any()]
    covers = np.zeros((1 + len(corners), *image.shape), dtype=np.float32)
    for cover, (top, left) in zip(covers[1:], corners, strict=True):
        cover[top : top + COVER, left : left + COVER] = 1
    scores = convnet.logits((image * (1 - covers))[..., None], method.weights)
    best = scores[:, scores[0].argmax()]
    falls = (np.maximum(best[0] - best, 0)[:, None, None] * covers).max(axis=0)
    return Hiding(
        np.array(corners, dtype=int).reshape(-1, 2),
        scores,
        convnet.probabilities(scores, float(method.arrays["temperature"])),
        falls / (falls.max() or 1),
    )
