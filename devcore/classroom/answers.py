"""Every method's answer to a drawing, and whether it may go on the wall unseen."""

from devcore.classroom.records import Answers, Visibility
from devcore.classroom.sketch import Sketch
from devcore.errors import SeveralGlyphsError
from devcore.imaging.glyph import prepare_glyph
from devcore.methods.cnn import is_refusal
from devcore.model import Model
from devcore.recognizer import Recognizer
from devcore.turns import SMALL_WORK


def read_drawing(sketch: Sketch, model: Model) -> tuple[Answers, Visibility]:
    """Best guesses count, sure or not, as in our tests; but the CNN's refusal is its miss.

    Turning such a drawing away would let the CNN choose the questions that it is asked.
    """
    with SMALL_WORK:
        picture = sketch.picture()
        try:
            verdicts = Recognizer(model).recognize(picture).verdicts
            is_refused = is_refusal(verdicts["cnn"])
        except SeveralGlyphsError:
            glyphs = [prepare_glyph(picture, model.alphabet)]
            verdicts = {name: method.classify(glyphs)[0] for name, method in model.methods.items()}
            is_refused = True
    answers = {method_id: verdict.label for method_id, verdict in verdicts.items()}
    return (answers | {"cnn": None}, Visibility.HELD) if is_refused else (answers, Visibility.SHOWN)
