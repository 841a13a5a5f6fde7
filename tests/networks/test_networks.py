from itertools import repeat

import numpy as np
import pytest

from devcore.alphabets import DEVANAGARI
from devcore.data.sample_book import SampleBook
from devcore.data.samples import Samples, TrainingData
from devcore.methods.base import Settings
from devcore.networks import convnet
from devcore.networks.calibration import calibrate
from devcore.networks.mlp import Descent, Mlp
from devcore.progress import SILENT
from devcore.studies.training import train_model


def test_gradients_against_finite_differences():
    rng = np.random.default_rng(0)
    network = Mlp.random((4, 5, 3, 2), rng)
    batch = rng.random((6, 4)), rng.random((6, 2))
    _, gradients = network.gradients(*batch)
    for parameter, gradient in zip(network.weights + network.biases, gradients, strict=True):
        for place in np.ndindex(parameter.shape):
            losses = []
            for nudge in (1e-6, -2e-6, 1e-6):
                parameter[place] += nudge
                losses.append(network.gradients(*batch)[0])
            assert gradient[place] == pytest.approx((losses[0] - losses[1]) / 2e-6, abs=1e-8)


def test_one_backpropagation_step_by_hand():
    # The output is 0.5, so delta is (0.5 - 1) * 0.5 * 0.5 = -0.125, and the input is 2.
    network = Mlp([np.zeros((1, 1))], [np.zeros(1)])
    Descent(1, 0.2, 0.9).run(network, [(np.array([[2.0]]), np.array([[1.0]]))], SILENT, "")
    assert (network.weights[0].item(), network.biases[0].item()) == pytest.approx((0.05, 0.025))


def test_it_learns_xor():
    inputs, targets = np.array([[0, 0], [0, 1], [1, 0], [1, 1]]), np.eye(2)[[0, 1, 1, 0]]
    network = Mlp.random((2, 6, 2), np.random.default_rng(0))
    Descent(3000, 1, 0.9).run(network, repeat((inputs, targets)), SILENT, "")
    assert network.outputs(inputs).argmax(axis=1).tolist() == [0, 1, 1, 0]


@pytest.mark.torch
def test_the_numpy_forward_pass_agrees_with_pytorch():

    import torch

    from devcore.networks.convnet_training import build_network, export

    torch.manual_seed(0)
    network, images = build_network((4, 6, 8, 8, 5), 12, 10), torch.rand(9, 1, 32, 32)
    for _ in range(30):  # moves the normalisation's statistics off their defaults
        network(images)
    expected = network.eval()(images).detach().numpy()
    assert convnet.logits(images.permute(0, 2, 3, 1).numpy(), export(network)) == pytest.approx(
        expected, abs=1e-5
    )
    assert expected.std(axis=0).min() > 1e-3  # the images do make a difference


@pytest.mark.torch
def test_the_cnn_trains_from_a_few_samples(monkeypatch):
    from devcore.networks.convnet_training import _SIZES, _Size

    monkeypatch.setitem(_SIZES, "devanagari", _Size(200, (8, 8, 16, 16, 16), 32))
    monkeypatch.setattr("devcore.data.curriculum.PRINTED_SIGNS", "#")
    (book := SampleBook(DEVANAGARI)).add_starters()
    data = TrainingData.cut_from(book.for_training(), DEVANAGARI, seed=0)
    model = train_model(data, ["cnn"], Settings(), from_scratch=True)
    assert model.records["cnn"]["settings"]["channels"] == [8, 8, 16, 16, 16]
    assert model.records["cnn"]["validation_accuracy"] >= 0.8


def test_calibration_finds_the_temperature_that_made_the_labels():
    rng = np.random.default_rng(0)
    scores = rng.normal(20, 3, (4000, 3))
    classes = [rng.choice(3, p=row / row.sum()) for row in convnet.probabilities(scores, 2.0)]
    found = calibrate(scores, Samples.of([None] * 4000, classes, "simulated"))
    assert found["temperature"] == pytest.approx(2.0, rel=0.1)
