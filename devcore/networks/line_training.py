"""Training the line network with PyTorch: `python -m devcore.networks.line_training DATA`."""

import io
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from devcore.data.lines.amounts import line_of_amounts
from devcore.data.lines.classes import (
    CLASSES,
    FIRST_SIGN,
    LINE_ALPHABETS,
    PAPER,
    STRIP_HEIGHT,
    WORD,
)
from devcore.data.lines.compose import LineComposer
from devcore.data.lines.line import Line
from devcore.data.lines.stock import (
    AMOUNT_SOURCE,
    DIGIT_SOURCES,
    SIGN_SOURCE,
    WORD_SOURCE,
    load_stock,
)
from devcore.files.writing import json_bytes, write_whole
from devcore.networks.linenet import (
    CENTRE,
    DILATIONS,
    FORMAT,
    FRAME,
    LINE_MODEL,
    OFFSET_UNIT,
    SCORES,
    STEP,
    UPRIGHT,
    WRITTEN_IN,
)
from devcore.progress import SILENT, Progress

STEPS = 11_000
_COMPOSED = {"devanagari": 6, "arabic-indic": 3, "persian": 2, "latin": 4}  # lines to a step...
_REAL = 1  # ...and lines of real amounts
_CHANNELS = (24, 32, 64, 64, 96)
_FEATURES = 128
_HINTS = 16
_LEARNING_RATE = 2e-3
_KERNEL_SPREAD = 0.08  # about what training from nothing ends with
_VALIDATION_BATCHES = 100
_place = LINE_ALPHABETS.index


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


def start_from(network: Network, folder: Path, composer: LineComposer) -> None:
    """Take over the weights in `folder`, undoing `export`. They may know fewer classes."""
    with np.load(folder / "lines.npz") as file:
        saved = {name: torch.from_numpy(file[name].astype(np.float32)) for name in file}
    for name in ("columns.weight", "columns.bias"):
        saved[name] = _with_all_scores(saved[name])
    with torch.no_grad():
        for name, layer in network.layers.items():
            weight = saved[f"{name}.weight"]
            if isinstance(layer, _Normed):
                _as_matrix(layer[0].weight).copy_(weight.T)
                layer[1].bias.copy_(saved[f"{name}.bias"])
            elif isinstance(layer, nn.Linear):
                layer.load_state_dict({"weight": weight.T, "bias": saved[f"{name}.bias"]})
            else:
                layer.load_state_dict({"weight": weight})
        normed = [layer for layer in network.layers.values() if isinstance(layer, _Normed)]
        hooks = [layer.register_forward_pre_hook(_unfold) for layer in normed]
        lines = [line for _ in range(4) for line in _batch(composer)[0]]
        network(torch.from_numpy(np.stack([line.strip for line in lines])), _alphabets(lines))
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


def line_loss(scores: torch.Tensor, cells: torch.Tensor, lines: Sequence[Line]) -> torch.Tensor:
    kinds, centres, written_in = (
        torch.from_numpy(np.stack(each)) for each in zip(*map(_column_truth, lines), strict=True)
    )
    read_in = _alphabets(lines)[:, None].expand_as(kinds)
    upright = torch.tensor([float(line.is_upright) for line in lines])[:, None].expand_as(centres)
    is_known = torch.tensor([line.lists_signs for line in lines])[:, None] | (kinds != PAPER)
    strips, writing, owners = (
        _in_cells(np.stack([getattr(line, name) for line in lines]))
        for name in ("strip", "writing", "centres")
    )
    own, native = (
        scores.take_along_dim(alphabets[..., None, None], dim=2)[:, :, 0]
        for alphabets in (read_in, written_in)
    )
    kind_loss = functional.cross_entropy(
        native[..., :CLASSES].transpose(1, 2), kinds, reduction="none", label_smoothing=0.01
    )
    # A foreign digit is some digit to the line's own alphabet, and an unlisted sign is no digit.
    logs = own[..., :CLASSES].log_softmax(dim=-1)
    kind_loss = kind_loss - logs[..., :FIRST_SIGN].logsumexp(dim=-1) * (written_in != read_in)
    kind_loss = kind_loss.where(is_known, -logs[..., FIRST_SIGN:].logsumexp(dim=-1))
    alphabet_loss = functional.cross_entropy(
        scores[..., WRITTEN_IN].transpose(1, 2), written_in, reduction="none"
    ) * (kinds < FIRST_SIGN)
    # What a turned glyph is cannot be asked: ٧ upside down is ٨.
    kind_loss = (kind_loss + 0.5 * alphabet_loss) * (upright * (0.5 + 2 * centres))
    binary = functional.binary_cross_entropy_with_logits
    centre_loss = binary(own[..., CENTRE], centres, (0.2 + 0.8 * upright) * is_known)
    # Turned lines are few, and are weighted up so that 0 means even odds.
    turn_loss = binary(own[..., UPRIGHT], upright, (kinds != PAPER) * (4.5 - 4 * upright))
    # The blurred rim of a stroke is neither right nor wrong to keep.
    is_own = writing > 0.25
    is_clear = is_own | (writing.amax(dim=-1, keepdim=True) == 0)
    writing_loss = binary(
        cells[..., :4], is_own.float(), strips * is_clear * is_known[:, None, :, None]
    )
    weight, darkest = writing.max(dim=-1)
    places = (torch.arange(cells.shape[2]) + 0.5) * STEP
    offsets = (owners.gather(-1, darkest[..., None])[..., 0] - places) / OFFSET_UNIT
    offset_loss = functional.smooth_l1_loss(cells[..., 4], offsets, reduction="none", beta=0.2)
    offset_loss = offset_loss * weight * (is_known & ((kinds < WORD) | (kinds == PAPER)))[:, None]
    return (
        kind_loss.mean()
        + 3 * centre_loss
        + 0.6 * turn_loss
        + 6 * writing_loss
        + 3 * offset_loss.mean()
    )


def training_steps(network: Network, composer: LineComposer, steps: int) -> Iterator[float]:
    """Train on fresh lines, and yield each step's loss."""
    # Muon learns from fewer lines than AdamW, but takes only matrices: these are views of kernels.
    kernels = [layer[0].weight for layer in network.layers.values() if isinstance(layer, _Normed)][
        1:
    ]
    matrices = [_as_matrix(kernel.detach()) for kernel in kernels]
    rest = [each for each in network.parameters() if all(each is not k for k in kernels)]
    optimizers = (
        torch.optim.Muon(matrices, weight_decay=0.05, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(rest, betas=(0.9, 0.98), weight_decay=0.03, fused=True),
    )
    is_fast = torch.cpu._is_avx512_bf16_supported()
    for step in range(steps):
        lines, strips = _batch(composer)
        with torch.autocast("cpu", torch.bfloat16, enabled=is_fast):
            scores, cells = network(strips, _alphabets(lines))
        loss = line_loss(scores.float(), cells.float(), lines)
        network.zero_grad()
        loss.backward()
        for matrix, kernel in zip(matrices, kernels, strict=True):
            matrix.grad = _as_matrix(kernel.grad)
        # Warm up, hold, and fall to nothing over the last three fifths.
        share = min((step + 1) / 100, 1, (steps - step) / (0.6 * steps))
        for optimizer in optimizers:
            optimizer.param_groups[0]["lr"] = _LEARNING_RATE * share
            optimizer.step()
        yield loss.item()


def train_line_network(
    data: Path,
    out: Path = LINE_MODEL,
    *,
    seed: int = 0,
    steps: int = STEPS,
    progress: Progress = SILENT,
) -> None:
    """Train on the collections under `data`, and write the weights and their record to `out`."""
    rng = np.random.default_rng(seed)
    torch.manual_seed(seed)
    stock, held_out = load_stock(data, rng, progress).split()
    network = Network()
    for step, loss in enumerate(training_steps(network, LineComposer(stock, rng), steps), start=1):
        progress.update("Training the line network", step, steps, loss)
    save(
        network.eval(), out, seed, steps, validation_accuracy(network, LineComposer(held_out, rng))
    )


def validation_accuracy(network: Network, composer: LineComposer) -> float:
    """The share of upright digits, signs and words that get their own class at their centre."""
    hits = []
    for _ in range(_VALIDATION_BATCHES):
        lines, strips = _batch(composer)
        with torch.no_grad():
            kinds = network(strips, _alphabets(lines))[0][..., :CLASSES].argmax(dim=-1).tolist()
        for line, found in zip(lines, kinds, strict=True):
            hits += [
                found[int(item.centre) // STEP][_place(item.alphabet or line.alphabet)] == item.kind
                for item in line.items
                if line.is_upright
            ]
    return float(np.mean(hits))


def save(network: Network, out: Path, seed: int, steps: int, accuracy: float) -> None:
    arrays, buffer = export(network), io.BytesIO()
    np.savez_compressed(buffer, allow_pickle=False, **arrays)
    sources = [*(source for each in DIGIT_SOURCES.values() for source in each), WORD_SOURCE]
    sources += [SIGN_SOURCE, AMOUNT_SOURCE]
    record = {
        "format": FORMAT,
        "alphabets": LINE_ALPHABETS,
        "data": [Path(source).stem for source in sources],
        "synthetic": ["signs", "print", "ruling", "combs", "circles", "strike-outs", "scribbles"],
        "seed": seed,
        "settings": {
            "steps": steps,
            "lines_per_step": sum(_COMPOSED.values()) + _REAL,
            "learning_rate": _LEARNING_RATE,
        },
        "validation_accuracy": round(accuracy, 4),
        "weights": sum(array.size for array in arrays.values()),
    }
    out.mkdir(parents=True, exist_ok=True)
    write_whole(out / "lines.npz", buffer.getvalue())
    write_whole(out / "model.json", json_bytes(record, indent=1))


def _batch(composer: LineComposer) -> tuple[list[Line], torch.Tensor]:
    lines = [composer.line(name) for name, count in _COMPOSED.items() for _ in range(count)]
    amounts = composer.stock.amounts
    lines += [line_of_amounts(amounts, composer.width, composer.rng) for _ in range(_REAL)]
    return lines, torch.from_numpy(np.stack([line.strip for line in lines]))


def _alphabets(lines: Sequence[Line]) -> torch.Tensor:
    return torch.tensor([_place(line.alphabet) for line in lines])


def _as_matrix(kernel: torch.Tensor) -> torch.Tensor:
    return kernel.permute(0, 2, 3, 1).view(len(kernel), -1)


def _column_truth(line: Line) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each column: the class that stands there, how near its centre is, and its alphabet."""
    places = (np.arange(line.strip.shape[1] // STEP, dtype=np.float32) + 0.5) * STEP
    own = np.full(len(places), _place(line.alphabet))
    if not line.items:
        return np.full(len(places), PAPER), np.zeros_like(places), own
    kinds, centres, widths = np.array([(i.kind, i.centre, i.width) for i in line.items]).T[
        ..., None
    ]
    distances = np.abs(places - centres)
    depths = distances / np.maximum(widths / 2, 1.6 * STEP)
    is_inside, nearest = depths.min(axis=0) < 1, depths.argmin(axis=0)
    alphabets = np.array([_place(item.alphabet or line.alphabet) for item in line.items])
    peaks = np.exp(-0.5 * (np.maximum(distances - 1, 0) / np.clip(0.15 * widths, 1, 2.2)) ** 2)
    return (
        np.where(is_inside, kinds[nearest, 0], PAPER).astype(int),
        (peaks * (kinds < WORD)).max(axis=0).astype(np.float32),
        np.where(is_inside, alphabets[nearest], own),
    )


def _in_cells(strips: np.ndarray) -> torch.Tensor:
    """(lines, height, width) -> (lines, height / 2, width / 2, 4)."""
    cells = strips.reshape(len(strips), STRIP_HEIGHT // STEP, STEP, -1, STEP)
    return torch.from_numpy(cells).transpose(2, 3).flatten(3)


if __name__ == "__main__":
    train_line_network(Path(sys.argv[1]))
