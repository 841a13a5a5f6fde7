"""The line network in PyTorch, and its weights on their way to and from NumPy."""

from pathlib import Path

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from devcore.data.lines.classes import (
    FIRST_SIGN,
    LINE_ALPHABETS,
    PAPER,
    STRIP_HEIGHT,
)
from devcore.networks.linenet import (
    DILATIONS,
    FRAME,
    SCORES,
    STEP,
)

_CHANNELS = (24, 32, 64, 64, 96)
_FEATURES = 128
_HINTS = 16
_KERNEL_SPREAD = 0.08  # about what training from nothing ends with


class _Normed(nn.Sequential):
    """A convolution with batch normalisation, which `export` folds into it."""

    def __init__(self, before: int, after: int, size: tuple[int, int], **options: object) -> None:
        convolution = nn.Conv2d(before, after, size, bias=False, **options)
        super().__init__(convolution, nn.BatchNorm2d(after))


class Network(nn.Module):
    """As `linenet.LineNetwork` runs it."""

    def __init__(self) -> None:
        super().__init__()
        layers: dict[str, nn.Module] = {
            "conv0": _Normed(1, _CHANNELS[0], (6, 6), stride=STEP, padding=2)
        }
        for index in range(1, len(_CHANNELS)):
            layers[f"conv{index}"] = _Normed(
                _CHANNELS[index - 1], _CHANNELS[index], (3, 3), padding=1
            )
        layers["fold"] = _Normed(
            _CHANNELS[4] * STRIP_HEIGHT // 8, _FEATURES, (1, 3), padding=(0, 1)
        )
        for index, reach in enumerate(DILATIONS):
            layers[f"context{index}"] = _Normed(
                _FEATURES, _FEATURES, (1, 3), padding=(0, reach), dilation=(1, reach)
            )
        self.layers = nn.ModuleDict(
            layers
            | {
                "early": nn.Embedding.from_pretrained(
                    torch.zeros(len(LINE_ALPHABETS), _CHANNELS[2]), freeze=False
                ),
                "late": nn.Embedding.from_pretrained(
                    torch.zeros(len(LINE_ALPHABETS), _FEATURES), freeze=False
                ),
                "columns": nn.Linear(_FEATURES, len(LINE_ALPHABETS) * FRAME // STEP * SCORES),
                "hints": nn.Linear(_FEATURES, STRIP_HEIGHT // FRAME * _HINTS),
                "coarse": nn.Linear(_CHANNELS[3], _HINTS),
                "fine": nn.Linear(_CHANNELS[1], _HINTS),
                "pixels": nn.Linear(_HINTS, STEP * STEP + 1),
            }
        )
        self.to(memory_format=torch.channels_last)

    @property
    def convolutions(self) -> list[_Normed]:
        return [layer for layer in self.layers.values() if isinstance(layer, _Normed)]

    def forward(
        self, strips: torch.Tensor, alphabets: torch.Tensor
    ) -> tuple[torch.Tensor, torch.Tensor]:
        layers, count = self.layers, len(strips)
        fine = layers["conv1"](
            layers["conv0"](strips[:, None]).relu_().contiguous(memory_format=torch.channels_last)
        ).relu_()
        maps = layers["conv2"](functional.max_pool2d(fine, 2))
        maps = (maps + layers["early"](alphabets)[..., None, None]).relu_()
        coarse = layers["conv3"](maps).relu_()
        maps = layers["conv4"](functional.max_pool2d(coarse, (2, 1))).relu_()
        folded = maps.permute(0, 3, 2, 1).flatten(2)[:, None].permute(0, 3, 1, 2)
        frames = (layers["fold"](folded) + layers["late"](alphabets)[..., None, None]).relu_()
        for index in range(len(DILATIONS)):
            frames = frames + layers[f"context{index}"](frames).relu_()
        frames = frames[:, :, 0].transpose(1, 2)

        scores = layers["columns"](frames).reshape(count, -1, len(LINE_ALPHABETS), SCORES)
        hints = layers["hints"](frames).unflatten(2, (-1, _HINTS)).transpose(1, 2)
        hints = hints + layers["coarse"](coarse.permute(0, 2, 3, 1))
        cells = layers["fine"](fine.permute(0, 2, 3, 1))
        mixed = cells.unflatten(2, (-1, 2)).unflatten(1, (-1, 2)) + hints[:, :, None, :, None]
        return scores, layers["pixels"](mixed.relu_().reshape(cells.shape))


def export(network: Network) -> dict[str, np.ndarray]:
    """Each layer as a matrix over its flattened patch, in half precision."""
    tensors = {}
    for name, layer in network.layers.items():
        if isinstance(layer, _Normed):
            convolution, norm = layer
            gain = norm.weight / (norm.running_var + norm.eps).sqrt()
            tensors[f"{name}.weight"] = convolution.weight.permute(2, 3, 1, 0).flatten(0, 2) * gain
            tensors[f"{name}.bias"] = norm.bias - norm.running_mean * gain
        elif isinstance(layer, nn.Linear):
            tensors |= {f"{name}.weight": layer.weight.T, f"{name}.bias": layer.bias}
        elif isinstance(layer, nn.Embedding):
            tensors[f"{name}.weight"] = layer.weight
    return {name: each.detach().contiguous().half().numpy() for name, each in tensors.items()}


def start_from(
    network: Network, folder: Path, strips: torch.Tensor, alphabets: torch.Tensor
) -> None:
    """Take over the weights in `folder`, undoing `export` with the help of sample strips."""
    with np.load(folder / "lines.npz") as file:
        saved = {name: torch.from_numpy(file[name].astype(np.float32)) for name in file}
    for name in ("columns.weight", "columns.bias"):
        saved[name] = _with_all_scores(saved[name])
    with torch.no_grad():
        for name, layer in network.layers.items():
            weight = saved[f"{name}.weight"]
            if isinstance(layer, _Normed):
                as_matrix(layer[0].weight).copy_(weight.T)
                layer[1].bias.copy_(saved[f"{name}.bias"])
            elif isinstance(layer, nn.Linear):
                layer.load_state_dict({"weight": weight.T, "bias": saved[f"{name}.bias"]})
            else:
                layer.load_state_dict({"weight": weight})
        hooks = [layer.register_forward_pre_hook(_unfold) for layer in network.convolutions]
        network(strips, alphabets)
    for hook in hooks:
        hook.remove()


def _unfold(layer: _Normed, inputs: tuple[torch.Tensor]) -> None:
    """Make its normalisation leave these inputs' result as it is, and even out its kernels."""
    convolution, norm = layer
    spread, mean = torch.std_mean(convolution(*inputs), dim=(0, 2, 3))
    norm.weight.copy_(spread)
    norm.bias += mean
    convolution.weight *= _KERNEL_SPREAD / (convolution.weight.std((1, 2, 3), keepdim=True) + 1e-6)


def _with_all_scores(saved: torch.Tensor) -> torch.Tensor:
    """Format 1 had eight signs, and took the others and struck-out writing for words."""
    scores = saved.unflatten(-1, (len(LINE_ALPHABETS), FRAME // STEP, -1))
    if scores.shape[-1] == SCORES:
        return saved
    word = FIRST_SIGN + 8
    places = [*range(word), *[word] * (PAPER - word), word + 1, word + 2, word + 3]
    scores = functional.pad(scores[..., places], (0, 1))
    return scores.transpose(-3, -2).flatten(-3)


def as_matrix(kernel: torch.Tensor) -> torch.Tensor:
    return kernel.permute(0, 2, 3, 1).view(len(kernel), -1)
