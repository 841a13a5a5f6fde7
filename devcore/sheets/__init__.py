"""A page of many glyphs: clean it, find the glyphs, read them, write the result."""
