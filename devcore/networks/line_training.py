"""Training the line network with PyTorch: `python -m devcore.networks.line_training DATA`."""

import argparse
import io
import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch

from devcore.data.lines.amounts import line_of_amounts
from devcore.data.lines.classes import (
    CLASSES,
    LINE_ALPHABETS,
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
from devcore.networks.line_layers import Network, as_matrix, export, start_from
from devcore.networks.line_loss import alphabets_of, line_loss
from devcore.networks.linenet import (
    FORMAT,
    LINE_MODEL,
    STEP,
)
from devcore.progress import SILENT, Progress

STEPS = 4_000
_COMPOSED = {"devanagari": 6, "arabic-indic": 3, "persian": 2, "latin": 6}  # lines to a step...
_REAL = 2  # ...and lines of real amounts
_LEARNING_RATE = 2e-3
_VALIDATION_BATCHES = 100


def training_steps(network: Network, composer: LineComposer, steps: int) -> Iterator[float]:
    """Train on fresh lines, and yield each step's loss."""
    # Muon learns from fewer lines than AdamW, but takes only matrices: these are views of kernels.
    kernels = [layer[0].weight for layer in network.convolutions[1:]]
    matrices = [as_matrix(kernel.detach()) for kernel in kernels]
    rest = [each for each in network.parameters() if all(each is not k for k in kernels)]
    optimizers = (
        torch.optim.Muon(matrices, weight_decay=0.05, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(rest, betas=(0.9, 0.98), weight_decay=0.03, fused=True),
    )
    is_fast = torch.cpu._is_avx512_bf16_supported()
    for step in range(steps):
        lines, strips = _batch(composer)
        with torch.autocast("cpu", torch.bfloat16, enabled=is_fast):
            scores, cells = network(strips, alphabets_of(lines))
        loss = line_loss(scores.float(), cells.float(), lines)
        network.zero_grad()
        loss.backward()
        for matrix, kernel in zip(matrices, kernels, strict=True):
            matrix.grad = as_matrix(kernel.grad)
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
    start: Path | None = None,
    seed: int = 0,
    steps: int = STEPS,
    progress: Progress = SILENT,
) -> None:
    """Train on the collections under `data`, and write the weights and their record to `out`.

    It goes on from the network in the folder `start`, if that is given.
    """
    rng = np.random.default_rng(seed)
    torch.manual_seed(seed)
    stock, held_out = load_stock(data, rng, progress).split()
    network, composer, earlier = Network(), LineComposer(stock, rng), None
    if start:
        earlier = json.loads((start / "model.json").read_bytes())
        lines, strips = _batch(composer, times=4)
        start_from(network, start, strips, alphabets_of(lines))
    for step, loss in enumerate(training_steps(network, composer, steps), start=1):
        progress.update("Training the line network", step, steps, loss)
    accuracy = validation_accuracy(network.eval(), LineComposer(held_out, rng))
    save(network, out, seed, steps, accuracy, earlier)


def validation_accuracy(network: Network, composer: LineComposer) -> float:
    """The share of upright digits, signs and words that get their own class at their centre."""
    hits = []
    for _ in range(_VALIDATION_BATCHES):
        lines, strips = _batch(composer)
        with torch.no_grad():
            kinds = network(strips, alphabets_of(lines))[0][..., :CLASSES].argmax(dim=-1).tolist()
        for line, found in zip(lines, kinds, strict=True):
            hits += [
                found[int(item.centre) // STEP][
                    LINE_ALPHABETS.index(item.alphabet or line.alphabet)
                ]
                == item.kind
                for item in line.items
                if line.is_upright
            ]
    return float(np.mean(hits))


def save(
    network: Network, out: Path, seed: int, steps: int, accuracy: float, earlier: object = None
) -> None:
    """`earlier` is the record of the network that it went on from."""
    arrays, buffer = export(network), io.BytesIO()
    np.savez_compressed(buffer, allow_pickle=False, **arrays)
    sources = [*(source for each in DIGIT_SOURCES.values() for source in each), WORD_SOURCE]
    sources += [SIGN_SOURCE, AMOUNT_SOURCE]
    record = {
        "format": FORMAT,
        "alphabets": LINE_ALPHABETS,
        "data": [Path(source).stem for source in sources],
        "synthetic": [
            *("signs", "print", "Latin words", "ruling"),
            *("combs", "circles", "strike-outs", "scribbles"),
        ],
        "seed": seed,
        "settings": {
            "steps": steps,
            "lines_per_step": sum(_COMPOSED.values()) + _REAL,
            "learning_rate": _LEARNING_RATE,
        },
        "validation_accuracy": round(accuracy, 4),
        "weights": sum(array.size for array in arrays.values()),
        "continued_from": earlier,
    }
    out.mkdir(parents=True, exist_ok=True)
    write_whole(out / "lines.npz", buffer.getvalue())
    write_whole(out / "model.json", json_bytes(record, indent=1))


def _batch(composer: LineComposer, times: int = 1) -> tuple[list[Line], torch.Tensor]:
    lines, amounts = [], composer.stock.amounts
    for _ in range(times):
        lines += [composer.line(name) for name, count in _COMPOSED.items() for _ in range(count)]
        lines += [line_of_amounts(amounts, composer.width, composer.rng) for _ in range(_REAL)]
    return lines, torch.from_numpy(np.stack([line.strip for line in lines]))


class _Printed(Progress):
    def update(self, stage: str, done: int, total: int, loss: float | None = None) -> None:
        if done % 250 == 0:
            print(f"{stage}: {done} of {total}", f"(loss {loss:.2f})" if loss else "", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Train the line network.")
    parser.add_argument("data", type=Path, help="the folder that holds collections/ and more/")
    parser.add_argument("--start", type=Path, help="a folder with a network to go on from")
    parser.add_argument("--steps", type=int, default=STEPS)
    parser.add_argument("--seed", type=int, default=0)
    train_line_network(**vars(parser.parse_args()), progress=_Printed())
