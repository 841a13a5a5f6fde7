"""The steps between a glyph and a verdict, for the lessons to replay. No classifier needs them."""
