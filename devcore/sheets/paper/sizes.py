"""What a mark's size says of it, as shares of the page's usual glyph height."""

GLYPH_SIZED = 0.5  # smaller marks are dots, dashes or stains, and no guide to size or level
SPECK = 0.25  # smaller marks are not writing by themselves
