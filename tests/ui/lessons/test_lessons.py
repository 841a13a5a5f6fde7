"""What the server gives the lessons, and what it says around them."""

import base64
import json
import re
from dataclasses import replace

import numpy as np
import pytest

from devcore.alphabets import ALPHABETS, ARABIC_INDIC, DEVANAGARI, new_alphabet
from devcore.data.samples import Samples
from devcore.data.synthetic.examples import example_picture
from devcore.imaging.glyph import Glyph, prepare_glyph
from devcore.imaging.marks import Box, Mark
from devcore.methods import METHODS
from devcore.methods.terminal_rules import Check
from devcore.methods.traces.decisions import Outcome
from devcore.recognizer import Recognition
from tests.methods.test_traces import examples
from tests.teaching import teach
from ui.lessons import grid, remarks
from ui.lessons.blind_spot import blind_spot
from ui.lessons.packing import Shades, packed
from ui.lessons.questions import finding, question
from ui.lessons.registry import LESSONS, SCRIPTS, lesson_of
from ui.lessons.subject import Subject
from ui.lessons.training import training
from ui.visit.shipped import shipped_model, shipped_reports
from ui.widgets.component import bundled


def subject_of(glyph, model, method_id, asked=None):
    found = {name: method.classify([glyph])[0] for name, method in model.methods.items()}
    ink = Mark(Box(0, 0, 60, 60), glyph.grey)
    result = Recognition(None, None, None, None, None, verdicts=found, glyph=glyph, ink=ink)
    return Subject(result, model, found[method_id], asked)


@pytest.fixture(scope="module")
def own_model():
    """Two labels that look like markup."""
    alphabet, rng = new_alphabet("Signs", ["<b>ring", "**hook**"]), np.random.default_rng(0)
    glyphs = [prepare_glyph(example_picture(shape, rng), alphabet) for shape in "0707070707"]
    return teach(Samples.of(glyphs, [0, 1] * 5, "drawn"), alphabet)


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
        for method_id in METHODS:
            subject = subject_of(glyph, shipped_model(alphabet), method_id)
            sent = packed(lesson_of(method_id).module.replay(subject))
            assert json.loads(sent, parse_constant=refuse)
            assert len(sent) < 250_000  # it goes to a phone with every stroke


def test_flips_count_only_for_their_own_glyph():
    first, second = (
        subject_of(glyph, shipped_model(DEVANAGARI), "grid") for glyph in examples(DEVANAGARI)[:2]
    )
    name = grid.replay(first)["glyph"]
    sent = {"glyph": name, "cells": [34, 0, 35, -1, "x"]}
    assert grid.flipped_cells(grid.with_flips(first, sent)) == [0, 34]
    assert grid.flipped_cells(grid.with_flips(second, sent)) == []
    for junk in (None, "x", {"glyph": name}, {"glyph": name, "cells": 3}):
        assert grid.flipped_cells(grid.with_flips(first, junk)) == []


@pytest.mark.parametrize("script", sorted({lesson.module.SCRIPT for lesson in LESSONS}))
def test_a_lessons_modules_can_share_one_scope(script):
    source = bundled(SCRIPTS / script)
    names = re.findall(r"^(?:export )?(?:const|function|class) (\w+)", source, re.MULTILINE)
    assert len(names) == len(set(names)) > 20
    assert not re.search("^import ", source, re.MULTILINE)


@pytest.mark.parametrize("alphabet", [DEVANAGARI, ARABIC_INDIC], ids=["tree", "rules"])
@pytest.mark.parametrize("method_id", METHODS)
def test_a_classs_drawing_is_told_what_was_asked_and_why_it_was_missed(alphabet, method_id):
    subject = subject_of(examples(alphabet)[3], shipped_model(alphabet), method_id)
    lesson = lesson_of(method_id)
    assert remarks.asked_note(subject, lesson) == ""
    for asked in alphabet.labels:
        note = remarks.asked_note(replace(subject, asked=asked), lesson)
        assert f"Asked for <b>{asked} (" in note
        if asked == subject.verdict.label:
            assert "read it right" in note
        else:
            assert subject.named(asked) in note.partition("which is wrong")[2]


def test_our_trees_figure_is_not_credited_to_the_paper():
    def credit(alphabet):
        subject = subject_of(examples(alphabet)[0], shipped_model(alphabet), "terminals")
        subject = replace(subject, reports=shipped_reports(alphabet))
        return remarks.credit(subject, lesson_of("terminals"))

    assert re.search(r"The tree is our own.* Our tree reads \d", credit(DEVANAGARI))
    assert "tree" not in credit(ARABIC_INDIC)


@pytest.mark.parametrize("method_id", METHODS)
def test_an_own_alphabet_has_every_lesson_and_its_labels_stay_text(own_model, method_id):
    glyph = prepare_glyph(example_picture("7"), own_model.alphabet)
    subject, lesson = subject_of(glyph, own_model, method_id, "<b>ring"), lesson_of(method_id)
    assert json.loads(packed(lesson.module.replay(subject)))
    spot = blind_spot(subject, lesson.module, is_drawn=False)
    markup = remarks.asked_note(subject, lesson) + "".join(each["picture"] for each in spot["pair"])
    assert "&lt;b&gt;ring" in markup
    assert "<b>ring" not in markup
    assert "**" not in subject.named("**hook**")
    assert "no test figures" in remarks.credit(subject, lesson)


def test_training_says_what_it_is_trained_on_or_that_there_is_nothing(own_model):
    def told(model):
        return training(subject_of(examples(DEVANAGARI)[0], model, "grid"), ["grid"])

    assert told(shipped_model(DEVANAGARI))["source"] == "synthetic glyphs"
    assert "22 of the 58" in told(shipped_model(ALPHABETS["devanagari-characters"]))["source"]
    assert "your samples" in told(own_model)["source"]
    assert told(replace(own_model, pictures={})) is None


def test_flips_that_mend_a_miss_are_acknowledged():
    glyph, lesson = examples(DEVANAGARI)[3], lesson_of("grid")
    missed = subject_of(glyph, shipped_model(DEVANAGARI), "grid", asked="२")
    data = grid.replay(missed)
    mended = grid.with_flips(missed, {"glyph": data["glyph"], "cells": data["mending"]})
    assert "it reads it right" in remarks.asked_note(mended, lesson)
    assert "it reads it right" not in remarks.asked_note(missed, lesson)
