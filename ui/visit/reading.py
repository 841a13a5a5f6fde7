"""The visitor's current glyph, read by the shipped methods."""

from dataclasses import dataclass
from functools import lru_cache

from devcore.alphabets import Alphabet
from devcore.errors import ImageError, SeveralGlyphsError
from devcore.files.picture import Picture
from devcore.imaging.strokes import render_strokes
from devcore.recognizer import Recognition
from ui.visit.drawing import SIDE, example_strokes
from ui.visit.shipped import shipped_recognizer
from ui.visit.visitor import CAMERA, DRAW, UPLOAD, Visitor

_PROMPTS = {
    DRAW: "Draw on the canvas, or pick an example from the chart.",
    UPLOAD: "Choose a picture of one handwritten glyph.",
    CAMERA: "Hold one handwritten glyph up to the camera.",
}


@dataclass(frozen=True, eq=False)
class Reading:
    origin: str  # in words, such as "Your drawing"; it may hold a user's file name
    picture: Picture | None = None
    result: Recognition | None = None
    message: str = ""  # a prompt, or why there is no result
    is_error: bool = False
    is_several: bool = False
    is_synthetic: bool = False


def current_reading(visitor: Visitor) -> Reading:
    if label := visitor.shown_example:
        return example_reading(visitor.alphabet, label)
    photo = visitor.photos.get(visitor.source)
    subject = (visitor.alphabet, visitor.source, photo or visitor.drawing.version)
    if visitor.last_reading[0] != subject:
        if photo and photo.picture:
            reading = _read(visitor.alphabet, photo.name, photo.picture.turned(photo.turn))
        elif photo:
            reading = Reading(photo.name, message=photo.problem, is_error=True)
        elif visitor.source == DRAW and visitor.drawing.strokes:
            reading = _read(visitor.alphabet, "Your drawing", Picture(visitor.drawing.picture()))
        else:
            reading = Reading("Nothing to read yet", message=_PROMPTS[visitor.source])
        visitor.last_reading = subject, reading
    return visitor.last_reading[1]


def lesson_reading(visitor: Visitor) -> tuple[Reading, Recognition]:
    """The current glyph; or an example, since a lesson needs something to work on."""
    reading = current_reading(visitor)
    if reading.result is None:
        reading = example_reading(visitor.alphabet, visitor.alphabet.labels[3])
    assert reading.result is not None
    return reading, reading.result


@lru_cache(maxsize=64)
def example_reading(alphabet: Alphabet, label: str) -> Reading:
    picture = Picture(render_strokes(example_strokes(label), SIDE, SIDE))
    result = shipped_recognizer(alphabet).recognize(picture)
    return Reading(f"Synthetic example of {label}", picture, result, is_synthetic=True)


def _read(alphabet: Alphabet, origin: str, picture: Picture) -> Reading:
    try:
        return Reading(origin, picture, shipped_recognizer(alphabet).recognize(picture))
    except SeveralGlyphsError:
        message = "This holds several glyphs, so there is no single answer."
        return Reading(origin, picture, message=message, is_several=True)
    except ImageError as error:
        return Reading(origin, picture, message=str(error), is_error=True)
