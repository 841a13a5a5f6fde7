"""The line network: the lines that it learns from, its two implementations, and its file."""

import json
import shutil
from collections import defaultdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage

from devcore import ModelError
from devcore.data.lines.amounts import Amount, line_of_amounts
from devcore.data.lines.classes import CLASSES, LINE_ALPHABETS, PAPER, SIGNS, STRIP_HEIGHT
from devcore.data.lines.compose import LineComposer
from devcore.data.lines.shapes import Shape
from devcore.data.lines.stock import Stock
from devcore.imaging import morphology
from devcore.networks.linenet import LINE_MODEL, OFFSET_UNIT, load_line_network


@pytest.fixture
def composer():
    ring = np.pad(np.zeros((16, 10), np.uint8), 2, constant_values=255)
    shapes = [Shape.of(ring, None, 12)]

    digits = dict.fromkeys((*LINE_ALPHABETS, "print"), [shapes] * 10)
    boxes = np.array([(0, 0, 14, 20), (18, 0, 32, 20)])
    amount = Amount(np.hstack([ring, np.zeros((20, 4)), ring]) / 255, [0, 8], boxes)
    stock = Stock(digits, dict.fromkeys(SIGNS, shapes), defaultdict(lambda: shapes), [amount])
    return LineComposer(stock, np.random.default_rng(0))


def test_every_item_of_a_composed_line_has_ink_where_its_truth_says(composer):
    lines = [composer.line(alphabet) for alphabet in LINE_ALPHABETS * 50]
    assert {item.kind for line in lines for item in line.items} == set(range(PAPER))
    assert any(item.alphabet not in (None, line.alphabet) for line in lines for item in line.items)
    lines += [line_of_amounts(composer.stock.amounts, 160, composer.rng) for _ in range(9)]
    for line in lines:
        for item in line.items:
            columns = ((line.centres == item.centre) & (line.writing > 0.2)).nonzero()[1]
            assert abs(columns.mean() - item.centre) < 2 + item.width / 2


@pytest.mark.torch
def test_training_learns_and_numpy_runs_what_it_saved(composer, tmp_path):
    import torch

    from devcore.networks.line_layers import Network
    from devcore.networks.line_training import save, training_steps

    torch.manual_seed(0)
    network = Network()
    losses = list(training_steps(network, composer, 12))
    assert np.mean(losses[-3:]) < np.mean(losses[:3])
    save(network.eval(), tmp_path, seed=0, steps=12, accuracy=0)

    # Longer than one part of the NumPy pass, so that a seam would show.
    strip = np.hstack([composer.line("persian").strip for _ in range(8)])
    with torch.no_grad():
        (scores,), (cells,) = network(torch.from_numpy(strip[None]), torch.tensor([2]))
    maps = load_line_network(tmp_path).run(strip, "persian")
    assert maps.chances == pytest.approx(scores[:, 2, :CLASSES].softmax(1).numpy(), abs=0.01)
    assert maps.offsets / OFFSET_UNIT == pytest.approx(cells[..., 4].numpy(), abs=0.01)
    assert maps.writing[1::2, ::2] == pytest.approx(cells[..., 2].sigmoid().numpy(), abs=0.01)


@pytest.mark.torch
def test_training_can_go_on_from_exactly_the_shipped_network(composer):
    import torch

    from devcore.networks.line_layers import Network, start_from

    strips = torch.from_numpy(np.stack([composer.line("latin").strip for _ in range(16)]))
    network, latin = Network(), torch.full((16,), 3)
    start_from(network, LINE_MODEL, strips, latin)
    chances = network(strips, latin)[0][0, :, 3, :CLASSES].softmax(1).detach().numpy()
    shipped = load_line_network().run(strips[0].numpy(), "latin").chances
    assert chances == pytest.approx(shipped, abs=0.02)


@pytest.mark.parametrize("width", [1, 5, 1023])
def test_bare_paper_of_any_width_holds_nothing(width):
    maps = load_line_network().run(np.zeros((STRIP_HEIGHT, width)), "devanagari")
    assert maps.centres.max() < 0.2 and maps.writing.shape[1] >= width


def test_the_shipped_file_records_its_making():
    record = json.loads((LINE_MODEL / "model.json").read_bytes())
    assert {"dhcd", "hoda", "nepali-words"} < set(record["data"])
    assert record["seed"] == 2 and record["settings"]["steps"] > 1000
    assert record["validation_accuracy"] > 0.85
    assert (LINE_MODEL / "lines.npz").stat().st_size < 1.5e6


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [("model.json", b'{"format": 3}', "format is 3"), ("lines.npz", b"PK\3\4", "zip")],
)
def test_a_damaged_file_is_named(tmp_path, name, content, cause):
    folder = shutil.copytree(LINE_MODEL, tmp_path / "lines")
    (folder / name).write_bytes(content)
    with pytest.raises(ModelError, match=cause):
        load_line_network(folder)


@given(st.integers(0, 9), st.integers(0, 999))
def test_running_filters_are_scipys(reach, seed):
    pixels, size = np.random.default_rng(seed).integers(256, size=(13, 30)), 2 * reach + 1
    assert (
        morphology.dilated(pixels, size) == ndimage.maximum_filter(pixels, size, mode="nearest")
    ).all()
    closed = ndimage.grey_closing(np.pad(pixels, size, "edge"), (1, size))[size:-size, size:-size]
    assert (morphology.closed(pixels, size, morphology.ACROSS) == closed).all()
    opened = ndimage.grey_opening(pixels, size, mode="constant")
    assert (morphology.opened(pixels, size) == opened).all()
