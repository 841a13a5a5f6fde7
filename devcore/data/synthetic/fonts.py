"""Printed glyphs, from the fonts installed on the training machine."""

from functools import cache
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont, features

_FOLDERS = ("/usr/share/fonts", "/Library/Fonts", "/System/Library/Fonts", "C:/Windows/Fonts")
_UNASSIGNED = "\U0010fffd"  # no font has it, so it shows each font's "missing" box
# Marathi and Nepali print shape some numerals and letters differently from Hindi.
_LANGUAGES = ("hi", "mr", "ne")


def printed_pictures(text: str, *, most_fonts: int = 60) -> list[np.ndarray]:
    """`text` in each distinct shape that the installed fonts give it, dark on white."""
    can_shape = features.check("raqm")
    if "्" in text and not can_shape:  # a conjunct would come out as its parts
        return []
    languages = _LANGUAGES if can_shape and "\u0900" <= text[0] <= "\u097f" else (None,)
    fonts = fonts_with(text[0])
    fonts = fonts[:: max(1, len(fonts) // most_fonts)]
    pictures = [_printed(font, text, language) for font in fonts for language in languages]
    return list({picture.tobytes(): picture for picture in pictures}.values())


def fonts_with(character: str) -> list[ImageFont.FreeTypeFont]:
    """The installed fonts that draw it as something other than their "missing" box."""
    return [font for font in _installed_fonts() if _has(font, character)]


@cache
def _installed_fonts() -> list[ImageFont.FreeTypeFont]:
    fonts = []
    for path in sorted(path for folder in _FOLDERS for path in Path(folder).rglob("*.[ot]tf")):
        try:
            fonts.append(ImageFont.truetype(path, 80))
        except OSError:  # a bitmap font, or a damaged one
            continue
    return fonts


def _has(font: ImageFont.FreeTypeFont, character: str) -> bool:
    left, top, right, bottom = font.getbbox(character)
    return right > left and bottom > top and (left, top, right, bottom) != _missing_box(font)


@cache
def _missing_box(font: ImageFont.FreeTypeFont) -> tuple[float, ...]:
    return font.getbbox(_UNASSIGNED)


def _printed(font: ImageFont.FreeTypeFont, text: str, language: str | None) -> np.ndarray:
    image = Image.new("L", (180, 180), 255)
    ImageDraw.Draw(image).text((90, 90), text, 0, font, anchor="mm", language=language)
    return np.asarray(image)
