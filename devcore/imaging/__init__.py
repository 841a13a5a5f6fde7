"""bytes -> picture -> ink -> glyph, and the segmentation of whole sheets."""
