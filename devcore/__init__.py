"""Read handwritten Devanagari and Arabic-Indic numerals by five published methods and a CNN."""

from devcore.errors import DevcoreError, ImageError, ModelError, NoInkError, SeveralGlyphsError
from devcore.methods.base import Verdict
from devcore.recognizer import Recognition, Recognizer
from devcore.sheets.results import Sheet, SheetGlyph, SheetPage

__all__ = [
    "DevcoreError",
    "ImageError",
    "ModelError",
    "NoInkError",
    "Recognition",
    "Recognizer",
    "SeveralGlyphsError",
    "Sheet",
    "SheetGlyph",
    "SheetPage",
    "Verdict",
]
