"""picture -> ink -> glyph; halftoning."""
