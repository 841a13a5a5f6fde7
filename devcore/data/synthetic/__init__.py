"""Glyphs that nobody wrote: for examples and for training, never for accuracy figures."""
