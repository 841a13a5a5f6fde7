"""What the lessons replay agrees with what the classifiers used."""

import base64
import json
import re
from functools import cache

import numpy as np
import pytest
from scipy import ndimage
from scipy.special import expit

from devcore.alphabets import ALPHABETS, ARABIC_INDIC, DEVANAGARI
from devcore.data.synthetic.examples import example_labels, example_picture
from devcore.imaging.glyph import Glyph, prepare_glyph
from devcore.methods.cnn import Cnn
from devcore.methods.jpeg import ZIGZAG, quantisation_table
from devcore.methods.terminal_rules import Check
from devcore.methods.traces import convnet as cnn_traces
from devcore.methods.traces.decisions import Outcome, rule_forks, tree_forks
from devcore.methods.traces.network import network_layers
from devcore.methods.traces.thinning import peels
from devcore.methods.traces.walks import contour_walk, skeleton_walk
from devcore.methods.traces.waves import compressed, wave_amounts, wave_pictures
from devcore.model import load_model
from devcore.networks import convnet
from devcore.paths import SHIPPED_MODELS
from devcore.recognizer import Recognition
from ui.lessons import grid
from ui.lessons.packing import Shades, packed
from ui.lessons.questions import finding, question
from ui.lessons.registry import LESSONS, SCRIPTS
from ui.lessons.subject import Subject
from ui.widgets.component import bundled


@cache
def methods(alphabet):
    return load_model(SHIPPED_MODELS, alphabet).methods


@cache
def examples(alphabet):
    return [prepare_glyph(example_picture(each), alphabet) for each in example_labels(alphabet)]


def blots(count):
    noise = np.random.default_rng(0).normal(size=(count, 60, 60))
    inked = ndimage.gaussian_filter(noise, (0, 5, 5)) > 0.02
    return [Glyph(image.astype(np.uint8) * 255) for image in inked]


def verdicts(method_id, alphabet=DEVANAGARI, extra=6):
    return methods(alphabet)[method_id].classify(examples(alphabet) + blots(extra))


def subject_of(glyph, alphabet, method_id):
    found = {name: method.classify([glyph])[0] for name, method in methods(alphabet).items()}
    result = Recognition(None, None, None, None, None, verdicts=found, glyph=glyph, ink=None)
    return Subject(result, methods(alphabet)[method_id], found[method_id])


@pytest.mark.parametrize("method_id", ["segments-binary", "segments-halftone", "grid"])
def test_the_units_add_up_to_what_the_classifier_had(method_id):
    for verdict in verdicts(method_id):
        inputs, *used = verdict.evidence.layers
        layers = network_layers(methods(DEVANAGARI)[method_id], "network", inputs)
        for layer, activations in zip(layers, used, strict=True):
            assert expit(layer.sums) == pytest.approx(activations)


def test_the_walker_takes_each_link_once_and_seldom_jumps():
    for verdict in verdicts("shadow-chain", extra=0):
        links = verdict.evidence.links
        walk = contour_walk(links)
        assert sorted(walk[:, :3].tolist()) == np.argwhere(links).tolist()
        assert np.mean(np.abs(np.diff(walk[:, 1:3], axis=0)).max(axis=1) > 2) < 0.1


def test_peeling_goes_from_the_ink_to_the_classifiers_skeleton():
    def pieces(mask):
        return ndimage.label(mask, np.ones((3, 3)))[1]

    for verdict in verdicts("terminals", extra=0):
        skeleton = verdict.evidence.skeleton
        gone = peels(skeleton)
        assert np.array_equal(gone > 0, skeleton.image & ~skeleton.thinned)
        assert np.mean(gone[gone > 0] == gone.max()) < 0.1
        for peel in range(1, gone.max()):
            ink = skeleton.thinned | (gone >= peel)
            assert not ndimage.binary_erosion(ink, np.ones((3, 3)))[gone == peel].any()
            assert pieces(ink) == pieces(skeleton.image)
        assert sorted(skeleton_walk(skeleton.types > 0).tolist()) == (
            np.argwhere(skeleton.types).tolist()
        )


def test_the_first_yes_of_the_flow_is_the_rules_answer():
    found = verdicts("terminals", ARABIC_INDIC, extra=60)
    assert {None, *ARABIC_INDIC.labels} == {verdict.label for verdict in found}
    for verdict in found:
        forks = rule_forks(verdict.evidence.skeleton)
        asked = next((i for i, fork in enumerate(forks) if fork.is_yes), len(forks))
        assert [line for line in verdict.evidence.path if line.startswith("Not this")] == [
            f"Not this: {fork.words}" for fork in forks[:asked]
        ]
        assert verdict.label == (forks[asked].if_yes[0] if asked < len(forks) else None)
        assert all(verdict.label in (*fork.if_no, None) for fork in forks[:asked])


def test_the_flow_follows_the_tree_to_its_answer():
    for verdict in verdicts("terminals"):
        forks = tree_forks(methods(DEVANAGARI)["terminals"], verdict.evidence.skeleton)
        for fork, line in zip(forks, verdict.evidence.path, strict=True):
            (outcome,) = fork.outcomes
            assert line.lower().startswith(outcome.check.measure)
            assert fork.is_yes == (np.float32(outcome.value) > outcome.check.limit)
        assert (forks[-1].if_yes if forks[-1].is_yes else forks[-1].if_no)[0] == verdict.label


@pytest.mark.parametrize(
    ("check", "value", "words"),
    [
        (Check("loops", ">", 0.5), 0, "Any loops? There are none."),
        (Check("curves on the top", ">", 1.5), 1, "2 or more curves on the top? There is 1."),
        (Check("curves on the top", "<", 2), 3, "Fewer than 2 curves on the top? There are 3."),
        (Check("largest loop, from the top", ">", -0.4), 0.3, "Is there any loop? There is."),
        (
            Check("largest loop, from the top", ">", 0.4),
            -1,
            "Is the largest loop over 40% of the way down? There is none.",
        ),
        (
            Check("lowest terminal, from the left", ">", 0.529),
            0.533,
            "Is the lowest terminal over 52.9% of the way across? It is 53.3%.",
        ),
    ],
)
def test_a_question_is_plain_and_its_rounding_hides_nothing(check, value, words):
    outcome = Outcome(check, value, check.holds({check.measure: value}))
    assert f"{question(outcome)} {finding(outcome)}" == words


def test_the_waves_add_up_to_the_blocks_and_round_to_the_vector():
    evidence = verdicts("dct")[3].evidence
    amounts = wave_amounts(evidence.image)
    blocks = np.tensordot(amounts, wave_pictures(), 1).reshape(8, 8, 8, 8)
    assert blocks.swapaxes(1, 2).reshape(64, 64) + 128 == pytest.approx(
        255 * np.pad(evidence.image, 2), abs=0.01
    )
    assert np.array_equal(
        np.rint(amounts / quantisation_table(50).ravel()[ZIGZAG]), evidence.vector
    )
    lengths = [compressed(evidence.image, quality).lengths.sum() for quality in (5, 50, 95)]
    assert lengths[0] < lengths[1] == evidence.length < lengths[2]


def tiny_cnn():
    """Other sizes than the shipped network's, with the poolings elsewhere."""
    rng, sizes = np.random.default_rng(0), (1, 3, 4, 5, 6, 7)
    shapes = {f"conv{i}": (3, 3, sizes[i], sizes[i + 1]) for i in range(5)}
    arrays = {"pools": np.array([0, 1, 1, 0, 1]), "temperature": np.array(9), "threshold": 0.5}
    for name, shape in (shapes | {"hidden": (4 * 4 * 7, 9), "output": (9, 10)}).items():
        arrays[f"{name}.weight"] = rng.normal(0, 0.3, shape)
        arrays[f"{name}.bias"] = rng.normal(0, 0.1, shape[-1])
    return Cnn(DEVANAGARI, {name: np.asarray(array) for name, array in arrays.items()})


@pytest.mark.parametrize("is_shipped", [True, False])
def test_the_cnns_stages_add_up_to_its_verdict(is_shipped):
    method = methods(DEVANAGARI)["cnn"] if is_shipped else tiny_cnn()
    (verdict,) = method.classify(examples(DEVANAGARI)[3:4])
    image = verdict.evidence.image
    *layers, output = cnn_traces.stages(method, image)
    chances = convnet.probabilities(output.maps.reshape(1, -1), float(method.arrays["temperature"]))
    expected = pytest.approx([dict(verdict.ranking)[each] for each in DEVANAGARI.labels], abs=1e-4)
    assert chances[0].tolist() == expected
    assert cnn_traces.hiding(method, image).chances[0].tolist() == expected
    for stage in layers:
        sums = stage.parts.sum(axis=1) + stage.biases
        assert sums.clip(0) == pytest.approx(stage.maps.max(axis=(1, 2)), abs=1e-3)
    responses = cnn_traces.filter_responses(method, image)
    assert responses.max(axis=(1, 2)).clip(0) == pytest.approx(layers[0].maps.max(axis=(1, 2)))


def test_a_maps_strongest_place_depends_on_its_frame_alone():
    method, image = tiny_cnn(), np.random.default_rng(1).random((32, 32), dtype=np.float32)
    for depth, stage in enumerate(cnn_traces.stages(method, image)[:4]):
        unit = int(stage.maps.max(axis=(1, 2)).argmax())
        top, left, side = stage.fields[unit]
        frame = np.s_[max(top, 0) : top + side, max(left, 0) : left + side]
        framed = np.zeros_like(image)
        framed[frame] = image[frame]
        assert framed.sum() < 0.6 * image.sum()
        again = cnn_traces.stages(method, framed)[depth].maps[unit]
        assert again.flat[stage.maps[unit].argmax()] >= stage.maps[unit].max() - 1e-4


def test_hiding_a_square_is_asking_the_network_without_it():
    method = methods(DEVANAGARI)["cnn"]
    image = verdicts("cnn", extra=0)[3].evidence.image
    hiding = cnn_traces.hiding(method, image)
    (top, left), hidden = hiding.corners[5], image.copy()
    hidden[top : top + cnn_traces.COVER, left : left + cnn_traces.COVER] = 0
    scores = convnet.logits(hidden[None, :, :, None], method.weights)[0]
    assert hiding.scores[6] == pytest.approx(scores, abs=1e-3)
    assert hiding.importance.max() == 1


def test_packing_keeps_bits_and_integers_and_nearly_keeps_floats():
    arrays = {
        "bits": np.array([True, False, True]),
        "integers": np.array([[-300, 2]]),
        "floats": np.array([-2.5, 0.001]),
        "shades": Shades(np.array([0.0, 0.2, 1.0])),
    }
    sent = json.loads(packed(arrays))

    def values(name, kind):
        return np.frombuffer(base64.b64decode(sent[name]["packed"]), kind) * sent[name]["scale"]

    assert base64.b64decode(sent["bits"]["packed"]) == bytes([0b10100000])
    assert values("integers", "<i2").tolist() == [-300, 2]
    assert values("floats", "<i2") == pytest.approx([-2.5, 0.001], abs=1e-4)
    assert values("shades", "u1") == pytest.approx([0, 0.2, 1])


@pytest.mark.parametrize("alphabet", ALPHABETS.values(), ids=ALPHABETS)
def test_every_lesson_has_sound_data_for_extreme_glyphs(alphabet):
    def refuse(constant):
        raise AssertionError(f"A browser cannot parse {constant}")

    speck = np.zeros((60, 60), dtype=np.uint8)
    speck[30, 30] = 255
    for glyph in (Glyph(speck), Glyph(np.full_like(speck, 255)), examples(alphabet)[-1]):
        for method_id, lesson in LESSONS.items():
            sent = packed(lesson.replay(subject_of(glyph, alphabet, method_id)))
            assert json.loads(sent, parse_constant=refuse)
            assert len(sent) < 250_000  # it goes to a phone with every stroke


def test_flips_count_only_for_their_own_glyph():
    first, second = (subject_of(glyph, DEVANAGARI, "grid") for glyph in examples(DEVANAGARI)[:2])
    name = grid.replay(first)["glyph"]
    sent = {"glyph": name, "cells": [34, 0, 35, -1, "x"]}
    assert grid.flipped_cells(grid.with_flips(first, sent)) == [0, 34]
    assert grid.flipped_cells(grid.with_flips(second, sent)) == []
    for junk in (None, "x", {"glyph": name}, {"glyph": name, "cells": 3}):
        assert grid.flipped_cells(grid.with_flips(first, junk)) == []


@pytest.mark.parametrize("script", sorted({lesson.SCRIPT for lesson in LESSONS.values()}))
def test_a_lessons_modules_can_share_one_scope(script):
    source = bundled(SCRIPTS / script)
    names = re.findall(r"^(?:export )?(?:const|function|class) (\w+)", source, re.MULTILINE)
    assert len(names) == len(set(names)) > 20
    assert not re.search("^import ", source, re.MULTILINE)
