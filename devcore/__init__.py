"""Read handwritten Devanagari and Arabic-Indic numerals by five published methods and a CNN."""

from importlib import import_module
from typing import TYPE_CHECKING

from devcore.errors import DevcoreError, ImageError, ModelError, NoInkError, SeveralGlyphsError

if TYPE_CHECKING:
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


def __getattr__(name: str) -> object:
    """The rest is imported on first use, so that `devcore app` starts without waiting for SciPy."""
    if name not in __all__:
        raise AttributeError(f"module 'devcore' has no attribute {name!r}")
    module = "sheets.results" if name.startswith("Sheet") else "recognizer"
    return getattr(import_module(f"devcore.{module}"), name)
