"""Faults in what a user gave us. Each message names the cause and is fit to show as it is."""

OUT_OF_MEMORY = "Memory ran out. Close other programs, or save the file at a lower resolution."


class DevcoreError(ValueError):
    """Base of every error that bad input can cause."""


class ImageError(DevcoreError):
    """The file or array is not a picture that can be read."""


class NoInkError(ImageError):
    """The picture holds no writing."""


class SeveralGlyphsError(ImageError):
    """The picture holds more than one glyph, so it should be read as a sheet."""


class ModelError(DevcoreError):
    """A model is missing, damaged or too new."""


class DataError(DevcoreError):
    """Labelled samples are missing, malformed or too few."""
