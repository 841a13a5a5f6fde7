"""Lines of writing composed from training glyphs, on which the line network learns."""
