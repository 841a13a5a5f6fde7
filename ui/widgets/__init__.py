"""The frame, the canvas and other controls that pages share."""
