"""Evidence -> SVG. A figure draws what a method saw, and computes no feature of its own."""
