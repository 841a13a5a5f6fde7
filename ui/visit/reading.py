"""The visitor's current glyph or number, read by the shipped methods."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

from devcore.alphabets import LATIN, Alphabet
from devcore.errors import ImageError, SeveralGlyphsError
from devcore.files.decode import load_picture
from devcore.files.picture import Picture
from devcore.imaging.glyph import normalize
from devcore.imaging.marks import Box
from devcore.imaging.strokes import render_strokes
from devcore.recognizer import Recognition, shipped_judge
from devcore.sheets.results import SheetPage
from devcore.turns import SMALL_WORK
from ui.visit.drawing import SIDE, example_strokes
from ui.visit.shipped import shipped_recognizer
from ui.visit.visitor import CAMERA, DRAW, OPENING_VALUE, UPLOAD, Visitor

_PROMPTS = {
    DRAW: "Draw on the canvas, or pick an example from the chart.",
    UPLOAD: "Choose a picture of a handwritten glyph or number.",
    CAMERA: "Hold a handwritten glyph or number up to the camera.",
}
_LONGEST_NUMBER = 16  # glyphs; more than a date or a phone number belongs on the Sheet page


@dataclass(frozen=True, eq=False)
class Reading:
    origin: str  # in words, such as "Your drawing"; it may hold a user's file name
    picture: Picture | None = None
    result: Recognition | None = None  # of the one glyph, or of the number's chosen digit
    message: str = ""  # a prompt, or why there is no result
    is_error: bool = False
    is_several: bool = False
    is_synthetic: bool = False
    number: SheetPage | None = None  # where the several glyphs are few enough to answer in place
    digit: int = 0  # the chosen one, among the number's glyphs
    elsewhere: Recognition | None = None  # another alphabet's sure reading of a refused glyph
    in_latin: str | None = None  # a digit of another value, which a newcomer may well have meant
    has_several_strokes: bool = False

    @property
    def ink_box(self) -> Box | None:
        """Where in the picture's pixels the glyph, or the chosen digit, lies."""
        if self.number and self.picture:
            in_file = self.number.glyphs[self.digit].box
            return Box(*(round(edge / self.picture.scale) for edge in in_file))
        return self.result.ink.box if self.result else None


@dataclass
class _AlphabetChoice:
    is_made: bool = False


def pick_alphabet(visitor: Visitor, alphabet: Alphabet) -> None:
    """Choose it on purpose. Until then, a drawing may well be of the visitor's everyday digits."""
    visitor.choose_alphabet(alphabet)
    visitor.state(_AlphabetChoice).is_made = True


def _has_chosen_alphabet(visitor: Visitor) -> bool:
    return visitor.alphabet != Visitor.alphabet or visitor.state(_AlphabetChoice).is_made


def current_reading(visitor: Visitor) -> Reading:
    if label := visitor.shown_example:
        return example_reading(visitor.alphabet, label)
    photo = visitor.photos.get(visitor.source)
    strokes = visitor.drawing.strokes if visitor.source == DRAW else ()
    subject = (visitor.model, _has_chosen_alphabet(visitor), visitor.source, photo or strokes)
    if visitor.last_reading[0] != subject:
        if photo and photo.picture:
            reading = _read(visitor, photo.name, photo.picture.turned(photo.turn))
        elif photo:
            reading = Reading(photo.name, message=photo.problem, is_error=True)
        elif strokes:
            drawing = visitor.drawing
            with SMALL_WORK:
                reading = _read(visitor, drawing.origin, Picture(drawing.picture()))
            reading = replace(reading, has_several_strokes=len(strokes) > 1)
        else:
            has_no_chart = visitor.source == DRAW and visitor.alphabet.is_own
            prompt = "Draw on the canvas." if has_no_chart else _PROMPTS[visitor.source]
            reading = Reading("Nothing to read yet", message=prompt)
        visitor.last_reading = subject, reading
    return visitor.last_reading[1]


def choose_digit(visitor: Visitor, digit: int) -> None:
    """Let one digit of the current number be the glyph that every page works on."""
    reading = current_reading(visitor)
    if reading.number and 0 <= digit < len(reading.number.glyphs):
        visitor.last_reading = visitor.last_reading[0], _at_digit(visitor, reading, digit)


def lesson_reading(visitor: Visitor) -> tuple[Reading, Recognition]:
    """The current glyph; or an example, since a lesson needs something to work on."""
    reading = current_reading(visitor)
    if reading.result is None:
        alphabet = visitor.alphabet
        if alphabet.is_own:
            reading = _typical_reading(visitor)
        else:
            reading = example_reading(alphabet, alphabet.labels[OPENING_VALUE])
    assert reading.result is not None
    return reading, reading.result


@lru_cache(maxsize=64)
def example_reading(alphabet: Alphabet, label: str) -> Reading:
    picture = Picture(render_strokes(example_strokes(label), SIDE, SIDE))
    result = shipped_recognizer(alphabet).recognize(picture)
    return Reading(f"Synthetic example of {label}", picture, result, is_synthetic=True)


def _typical_reading(visitor: Visitor) -> Reading:
    """A user's alphabet has no synthetic examples, but its model holds a sample of each label."""
    for label, png in visitor.model.pictures.items():
        with suppress(ImageError):
            picture = load_picture(png)
            return Reading(f"A sample of {label}", picture, visitor.recognizer.recognize(picture))
    picture = Picture(render_strokes(example_strokes("0"), SIDE, SIDE))
    return Reading("A ring", picture, visitor.recognizer.recognize(picture), is_synthetic=True)


def _read(visitor: Visitor, origin: str, picture: Picture) -> Reading:
    recognizer = visitor.recognizer
    try:
        result = recognizer.recognize(picture)
    except SeveralGlyphsError:
        return _read_several(visitor, origin, picture)
    except ImageError as error:
        return Reading(origin, picture, message=str(error), is_error=True)
    if in_latin := _in_latin(visitor, result):
        return Reading(origin, picture, result, in_latin=in_latin)
    return Reading(origin, picture, result, elsewhere=recognizer.other_alphabet(result))


def _in_latin(visitor: Visitor, result: Recognition) -> str | None:
    """Until an alphabet is chosen: what the Latin CNN surely reads, if that is another value."""
    if _has_chosen_alphabet(visitor) or not (judge := shipped_judge(LATIN)):
        return None
    (verdict,) = judge.classify([normalize(result.ink, LATIN)])
    is_same = result.sure and verdict.label == str(result.value)
    return verdict.label if verdict.sure and not is_same else None


def _read_several(visitor: Visitor, origin: str, picture: Picture) -> Reading:
    (page,) = visitor.recognizer.read_pages(picture, rotate=0)
    digits = [index for index, glyph in enumerate(page.glyphs) if glyph.label]
    if not digits or len(page.glyphs) > _LONGEST_NUMBER:
        message = "This holds several glyphs, so there is no single answer."
        return Reading(origin, picture, message=message, is_several=True)
    first = min(digits, key=lambda index: page.glyphs[index].sure)  # a doubt comes first
    return _at_digit(visitor, Reading(origin, picture, is_several=True, number=page), first)


def _at_digit(visitor: Visitor, reading: Reading, digit: int) -> Reading:
    assert reading.number is not None
    try:
        result = visitor.recognizer.recognize(reading.number.glyphs[digit].crop)
    except ImageError as error:
        return replace(reading, digit=digit, result=None, message=str(error), in_latin=None)
    in_latin = _in_latin(visitor, result)
    return replace(reading, digit=digit, result=result, message="", in_latin=in_latin)
