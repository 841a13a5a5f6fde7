"""bytes -> picture -> ink -> glyph."""
