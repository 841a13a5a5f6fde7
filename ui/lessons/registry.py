"""Each method's lesson: a module with `replay(subject)`, its `SCRIPT`, and the `SOURCE` to show."""

from pathlib import Path
from types import ModuleType

from ui.lessons import cnn, dct, grid, segments, shadow_chain, terminals

SCRIPTS = Path(__file__).with_name("replay")
LESSONS: dict[str, ModuleType] = {
    "segments-binary": segments,
    "segments-halftone": segments,
    "grid": grid,
    "shadow-chain": shadow_chain,
    "terminals": terminals,
    "dct": dct,
    "cnn": cnn,
}
