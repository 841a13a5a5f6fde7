"""The lessons, in the order in which Next leads through them.

A lesson is a module with:
- `replay(subject)`, the data for its `SCRIPT`, and the `SOURCE` to show;
- `why_not(subject, label)`, a sentence on why the method did not answer `label`, and the
  `REASON_STEP` that shows it;
- `BLIND_SPOT`, what the method cannot see, and `HINT`, how to make use of that on the canvas.
"""

from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from devcore.methods import METHODS
from ui.figures.catalog import CATALOG
from ui.lessons import cnn, dct, grid, segments, shadow_chain, terminals

SCRIPTS = Path(__file__).with_name("replay")


@dataclass(frozen=True)
class Lesson:
    module: ModuleType
    method_ids: tuple[str, ...]  # its button opens the last
    title: str
    short_title: str  # for a phone
    idea: str


def _of_one(module: ModuleType, method_id: str) -> Lesson:
    entry = CATALOG[method_id]
    return Lesson(module, (method_id,), METHODS[method_id].title, entry.short_title, entry.idea)


LESSONS = (
    Lesson(segments, segments.VARIANTS, "Segments", "Segments", segments.IDEA),
    _of_one(grid, "grid"),
    _of_one(shadow_chain, "shadow-chain"),
    _of_one(terminals, "terminals"),
    _of_one(dct, "dct"),
    _of_one(cnn, "cnn"),
)


def lesson_of(method_id: str) -> Lesson:
    return next(lesson for lesson in LESSONS if method_id in lesson.method_ids)


def lesson_after(lesson: Lesson) -> Lesson | None:
    return next(iter(LESSONS[LESSONS.index(lesson) + 1 :]), None)
