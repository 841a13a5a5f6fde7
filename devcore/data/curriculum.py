"""What the CNN is shown: real glyphs, worse copies of them, print, and things to refuse."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from devcore.alphabets import DEVANAGARI, LATIN, Alphabet
from devcore.data.samples import TrainingData
from devcore.data.synthetic.examples import example_labels
from devcore.data.synthetic.fonts import printed_pictures
from devcore.data.synthetic.hands import hand_picture
from devcore.data.synthetic.outsiders import PRINTED_SIGNS, scribble_picture, sign_picture
from devcore.errors import ImageError
from devcore.files.picture import Picture
from devcore.imaging.distort import Distortion, distort
from devcore.imaging.glyph import SIZE, Glyph, normalize, prepare_glyph
from devcore.imaging.marks import Box, Mark, pen_width
from devcore.progress import Progress

_MOST_COPIES = 30_000
_REAL_SHARE = 0.58
_MOST_TILT = 25  # degrees
_LEANING = 0.6  # an ambiguous shape still gets the label that print gives it
Labelled = Iterable[tuple[np.ndarray, int]]


@dataclass(frozen=True, eq=False)
class Curriculum:
    grey: np.ndarray  # uint8 (n, 60, 60)
    classes: np.ndarray  # rows of `targets`
    targets: np.ndarray  # the chance of each class, and last of "none of these"
    weights: np.ndarray  # how often each is drawn; they sum to 1


def build_curriculum(
    data: TrainingData, rng: np.random.Generator, progress: Progress
) -> Curriculum:
    alphabet, train = data.alphabet, data.train
    outside = len(alphabet.labels)
    count = min(len(train), _MOST_COPIES)
    drawn = rng.choice(len(train), count, p=train.weights())
    taught = [alphabet.labels[index] for index in np.unique(train.classes)]
    is_devanagari = alphabet.labels[0] == DEVANAGARI.labels[0]

    targets = np.eye(outside + 2, outside + 1, dtype=np.float32)
    in_between, printed_class = (
        outside + 1,
        {label: alphabet.labels.index(label) for label in taught},
    )
    if alphabet.ambiguous and set(pair := alphabet.ambiguous[:2]) <= set(taught):
        targets[in_between, [printed_class[label] for label in pair]] = _LEANING, 1 - _LEANING
        printed_class[pair[0]] = in_between

    copies = ((_worsened(train.glyphs[i], alphabet, rng), train.classes[i]) for i in drawn)
    printed = (
        (picture, printed_class[label]) for label in taught for picture in printed_pictures(label)
    )
    traced = (
        (hand_picture(label, rng), printed_class[label])
        for label in example_labels(alphabet)
        if label in taught
        for _ in range(count // (200 if alphabet.has_letters else 25))
    )
    # These numerals are loops on tails, whose proportions wander far on a screen.
    loose = (
        (hand_picture(label, rng, is_loose=True), printed_class[label])
        for label in (taught if alphabet == DEVANAGARI else ())
        for _ in range(count // 10)
    )
    # A hooked 1 is all but a tilted 7, and real hands have far more of the first.
    tilted = (
        (_tilted(hand_picture(label, rng), rng), printed_class[label])
        for label in (taught if alphabet == LATIN else ())
        for _ in range(count // 25)
    )
    scribbles = ((scribble_picture(rng), outside) for _ in range(count // 4))
    signs = ((sign_picture(rng, devanagari=is_devanagari), outside) for _ in range(count // 8))
    printed_signs = (
        (picture, outside)
        for sign in PRINTED_SIGNS
        if sign not in alphabet.lookalikes
        for picture in printed_pictures(sign, most_fonts=25)
    )
    pairs = (
        (
            _side_by_side([train.glyphs[i] for i in rng.choice(drawn, rng.integers(2, 4))], rng),
            outside,
        )
        for _ in range(0 if alphabet.has_letters else count // 10)  # आ is a pair by itself
    )
    # Each synthetic part with its share of the draws; real glyphs take the rest.
    synthetic = [
        (0.18, copies),
        (0.03, printed),
        (0.09 * len(example_labels(alphabet)) / outside, traced),
        (0.14, loose),
        (0.04, tilted),
        (0.03, scribbles),
        (0.015, signs),
        (0.015, printed_signs),
        (0.01, pairs),
    ]
    # The ground around a dot or a bar is a blot, and a blot is a zero.
    inside_out = [train.glyphs[i] for i in drawn[: count // 10] if train.classes[i] > 1]
    parts = [
        (0.03, [(glyph, outside) for glyph in data.outsiders]),
        (0.008, [(_ground_of(glyph, alphabet, rng), outside) for glyph in inside_out]),
        (0.025, [(glyph, in_between) for glyph in data.in_between if targets[in_between].any()]),
    ]
    for done, (share, pictures) in enumerate(synthetic, start=1):
        parts.append((share, _prepared(pictures, alphabet)))
        progress.update("Drawing synthetic glyphs", done, len(synthetic))
    extra = [(glyph, index, share / len(part)) for share, part in parts for glyph, index in part]
    weights = np.concatenate([_REAL_SHARE * train.weights(), [weight for _, _, weight in extra]])
    return Curriculum(
        np.stack([glyph.grey for glyph in (*train.glyphs, *(glyph for glyph, _, _ in extra))]),
        np.concatenate([train.classes, [index for _, index, _ in extra]]).astype(np.int64),
        targets,
        weights / weights.sum(),
    )


def _prepared(pictures: Labelled, alphabet: Alphabet) -> list[tuple[Glyph, int]]:
    glyphs = []
    for picture, index in pictures:
        with suppress(ImageError):  # a copy can be ruined past reading
            glyphs.append((prepare_glyph(picture, alphabet), index))
    return glyphs


def _worsened(glyph: Glyph, alphabet: Alphabet, rng: np.random.Generator) -> np.ndarray:
    step = int(rng.choice([1, 2, 3, 4] if alphabet.has_letters else [1, 2, 3, 4, 4, 5, 6]))
    thinnest = -int(pen_width(glyph.binary) // 4.5)  # any more would erase the stroke
    distortion = Distortion(
        rotation=rng.normal(0, 6),
        noise=rng.uniform(0, 5),
        blur=rng.uniform(0.5, 1.4) + step * rng.uniform(0, 0.2),
        pen=max(thinnest, int(rng.choice([-2, -1, -1, -1, 0, 0, 1]))),
        faintness=rng.uniform(0, 0.6),
        aspect=rng.uniform(0.6, 1.05),
        step=step,
    )
    return distort(glyph.grey, distortion, rng)


def _tilted(picture: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    return Picture(picture).turned(rng.uniform(-_MOST_TILT, _MOST_TILT)).pixels


def _ground_of(glyph: Glyph, alphabet: Alphabet, rng: np.random.Generator) -> Glyph:
    """What the wrong polarity proposes."""
    ground = ~np.pad(glyph.grey[Box.of_mask(glyph.binary).slices], rng.choice([1, 1, 4, 12]))
    return normalize(Mark(Box(0, 0, *ground.shape[::-1]), ground), alphabet)


def _side_by_side(glyphs: Sequence[Glyph], rng: np.random.Generator) -> np.ndarray:
    gap = np.zeros((SIZE, rng.integers(0, 14)), dtype=np.uint8)
    row = np.hstack([part for glyph in glyphs for part in (glyph.grey, gap)])
    return distort(row, Distortion(aspect=0.7), rng)
