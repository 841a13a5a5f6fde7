"""A row or cell -> its glyphs and signs, by the two networks."""
