"""Training the CNN with PyTorch, and handing its weights to NumPy."""

from typing import NamedTuple

import numpy as np
import torch
from torch import nn

from devcore.data.curriculum import build_curriculum
from devcore.data.samples import TrainingData
from devcore.imaging.glyph import stack_grey
from devcore.networks import convnet
from devcore.networks.calibration import calibrate
from devcore.networks.warps import outline_points, warped
from devcore.progress import Progress

_BATCH = 128
_POOLS = (True, False, True, False, True)


class _Size(NamedTuple):
    most_steps: int
    channels: tuple[int, ...] = (16, 24, 32, 48, 64)
    hidden: int = 128
    draws_per_sample: int = 110


# The more styles and classes an alphabet has, the larger its network and the longer its training.
_SIZES = {
    "persian": _Size(5000),
    "arabic-indic": _Size(11_000),
    "devanagari": _Size(18_000),
    "latin": _Size(22_000, (24, 32, 48, 64, 96), draws_per_sample=175),
    "devanagari-characters": _Size(22_000, (24, 40, 64, 96, 128), hidden=256),
}


def build_network(channels: tuple[int, ...], hidden: int, classes: int) -> nn.Sequential:
    layers: list[nn.Module] = []
    for before, after, is_pooled in zip((1, *channels[:-1]), channels, _POOLS, strict=True):
        norm = nn.BatchNorm2d(after)
        norm.weight.requires_grad = False  # a gain that stays positive can be folded past pooling
        pool = [nn.MaxPool2d(2)] if is_pooled else []
        layers += [nn.Conv2d(before, after, 3, padding=1, bias=False), *pool, norm, nn.ReLU()]
    head = [
        nn.Linear(channels[-1] * 16, hidden),
        nn.ReLU(),
        nn.Dropout(0.15),
        nn.Linear(hidden, classes),
    ]
    return nn.Sequential(*layers, nn.Flatten(), *head).to(memory_format=torch.channels_last)


def export(network: nn.Sequential) -> dict[str, np.ndarray]:
    """Weights as `convnet` reads them: channels last, batch normalisation folded in."""
    convolutions, norms, (hidden, output) = (
        [layer for layer in network if isinstance(layer, kind)]
        for kind in (nn.Conv2d, nn.BatchNorm2d, nn.Linear)
    )
    tensors = {}
    for index, (convolution, norm) in enumerate(zip(convolutions, norms, strict=True)):
        gain = norm.weight / (norm.running_var + norm.eps).sqrt()
        tensors[f"conv{index}.weight"] = convolution.weight.permute(2, 3, 1, 0) * gain
        tensors[f"conv{index}.bias"] = norm.bias - norm.running_mean * gain
    by_place = hidden.weight.reshape(hidden.out_features, -1, 16).permute(2, 1, 0)
    tensors |= {"hidden.weight": by_place.flatten(0, 1), "hidden.bias": hidden.bias}
    tensors |= {"output.weight": output.weight.T, "output.bias": output.bias}
    arrays = {name: tensor.detach().contiguous().numpy() for name, tensor in tensors.items()}
    return arrays | {"pools": np.array(_POOLS)}


def train_convnet(data: TrainingData, seed: int, progress: Progress) -> dict[str, np.ndarray]:
    rng = np.random.default_rng(seed)
    torch.manual_seed(seed)
    curriculum = build_curriculum(data, rng, progress)
    grey = torch.from_numpy(curriculum.grey)
    targets = torch.from_numpy(curriculum.targets[curriculum.classes])
    outlines = outline_points(curriculum.grey)

    size = _SIZES[data.alphabet.id]
    steps = min(size.most_steps, max(200, size.draws_per_sample * len(data.train) // _BATCH))
    network = build_network(size.channels, size.hidden, len(data.alphabet.labels))
    optimizer = torch.optim.SGD(network.parameters(), 0.1, 0.9, weight_decay=4e-4, nesterov=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimizer, 0.08, total_steps=steps, pct_start=0.1, cycle_momentum=False
    )
    has_bfloat16 = torch.ops.mkldnn._is_mkldnn_bf16_supported()
    for step, batch in enumerate(rng.choice(len(grey), (steps, _BATCH), p=curriculum.weights)):
        # The last steps are gentler, which settles the network on glyphs as they really come.
        force = 1.0 if step < 0.85 * steps else 0.75
        images = warped(grey[batch], outlines[batch], data.alphabet, force)
        with torch.autocast("cpu", torch.bfloat16, enabled=has_bfloat16):
            scores = network(images.contiguous(memory_format=torch.channels_last))
        with_outside = nn.functional.pad(scores.float(), (0, 1))
        loss = nn.functional.cross_entropy(with_outside, targets[batch], label_smoothing=0.02)
        optimizer.zero_grad()
        loss.backward()
        optimizer.step()
        schedule.step()
        progress.update("Training cnn", step + 1, steps, loss.item())

    arrays = {name: array.astype(np.float16) for name, array in export(network).items()}
    weights = {name: array.astype(np.float32) for name, array in arrays.items()}
    held_out = convnet.logits(convnet.network_input(stack_grey(data.validation.glyphs)), weights)
    return arrays | calibrate(held_out, data.validation)
