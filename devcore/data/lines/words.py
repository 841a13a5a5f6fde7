"""Writing that is not a number: words of handwritten letters, and print in three scripts."""

from collections.abc import Iterator, Sequence

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from devcore.data.synthetic.fonts import fonts_with
from devcore.imaging.strokes import smooth_curve

_CONSONANTS = "ककखगघचछजझटठडढणततथदधननपफबभममयरररललवशषससहहअइउए"
_VOWEL_SIGNS = ("", "", "", "ा", "ा", "ि", "ी", "ु", "ू", "े", "े", "ै", "ो", "ौ", "ं", "्", "ें")
_ARABIC = "ابپتثجچحخدذرزژسشصضطظعغفقکكگلمنوهیي"
_LATIN = "aaabcddeeeefghhiijkllmnnooprrssttuvwxyz"
# Alone, the others pass for a digit or a sign.
_LONE_LETTERS = {"arabic": "بپتثجچحخدذزژسشصضطظغفقکكگلنیي", "latin": "AEFHKMNPRWadefhkmnw#&@?"}
_SAMPLE_LETTER = {"devanagari": "क", "arabic": "ب", "latin": "a"}
_LETTER = 48  # pixels to a handwritten letter's height


def printed_words(script: str, count: int, rng: np.random.Generator) -> Iterator[np.ndarray]:
    """Random letters of "devanagari", "arabic" or "latin", as uint8 ink on 0."""
    fonts = fonts_with(_SAMPLE_LETTER[script])
    for _ in range(count if fonts else 0):
        length = int(rng.integers(2, 6))
        if script == "devanagari":
            parts = (rng.choice(list(_CONSONANTS)) + rng.choice(_VOWEL_SIGNS) for _ in range(4))
            text = "".join(list(parts)[: length - 1]) + "ा" * (length == 2)
        elif rng.random() < 0.3:
            text = rng.choice(list(_LONE_LETTERS[script]))
        else:
            text = "".join(rng.choice(list(_ARABIC if script == "arabic" else _LATIN), length))
            text = rng.choice([text, text, text.title(), text.upper()])
        if (ink := printed(text, fonts[rng.integers(len(fonts))])).any():
            yield ink


def printed(text: str, font: ImageFont.FreeTypeFont) -> np.ndarray:
    image = Image.new("L", (85 * len(text) + 60, 170))
    ImageDraw.Draw(image).text((image.width / 2, 85), text, 255, font, anchor="mm")
    return np.asarray(image)


def joined_letters(letters: Sequence[np.ndarray], rng: np.random.Generator) -> np.ndarray:
    """A Devanagari word: handwritten letters with vowel signs, mostly under one headline."""
    image = Image.new("L", (9 * _LETTER, 3 * _LETTER))
    draw, left, top = ImageDraw.Draw(image), _LETTER // 2, _LETTER

    def stroke(*points: tuple[float, float]) -> None:
        path = np.array(points) * _LETTER + rng.normal(0, 1.5, (len(points), 2)) + (left, top)
        draw.line(smooth_curve(path).ravel().tolist(), 255, 4)

    # Some write the letters apart and bare, and draw the headline afterwards, clear of them.
    is_loose = rng.random() < 0.4
    count, lift = int(rng.integers(1 + is_loose, 5)), is_loose * rng.uniform(0, 0.3)
    for _ in range(count):
        width = int(_LETTER * rng.uniform(0.6, 1.1))
        ink = letters[int(rng.integers(len(letters)))]
        ink = ink[is_loose * len(ink) // 5 :]
        letter = Image.fromarray((ink * (255 / max(1, ink.max()))).astype(np.uint8))
        image.paste(255, (left, top + int(rng.integers(-2, 3))), letter.resize((width, _LETTER)))
        left += width + int(rng.integers(2, 20) if is_loose else rng.integers(-3, 9))
        has_stem = rng.random() < 0.4
        if has_stem:
            stroke((0.15, 0), (0.15, 0.5), (0.15, 1))
            left += _LETTER // 3
        vowel = rng.integers(3 if count == 1 and not has_stem else 7)
        if vowel == 0:
            stroke((-0.2, 0), (-0.35, -0.3), (-0.65, -0.5))
        elif vowel == 1:
            stroke((-0.15, 0), (-0.3, -0.4), (-0.65, -0.45), (-0.7, 0))
        elif vowel == 2:
            stroke((-0.3, 1), (-0.15, 1.2), (-0.4, 1.35), (-0.7, 1.15))
    if rng.random() < 0.8:
        stroke(
            (0.5 - left / _LETTER + rng.uniform(-0.2, 0.4), 0.03 - lift),
            (rng.uniform(-0.2, 0.2), -lift),
        )
    return np.asarray(image)
