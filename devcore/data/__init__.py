"""Samples, data sets and their cache, and synthetic glyphs."""
