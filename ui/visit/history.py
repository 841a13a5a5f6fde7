"""What a visitor did last, so that it can be undone."""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

MOST_STEPS = 200


class Step(NamedTuple):
    title: str  # completes "Undo …"; it may hold a user's file name
    undo: Callable[[], None]
    size: int  # bytes that only this step keeps alive


class History:
    def __init__(self) -> None:
        self._steps: deque[Step] = deque(maxlen=MOST_STEPS)

    @property
    def last(self) -> str | None:
        return self._steps[-1].title if self._steps else None

    @property
    def last_step(self) -> Step | None:
        return self._steps[-1] if self._steps else None

    @property
    def last_was_removal(self) -> bool:
        return bool(self._steps and self._steps[-1].size)

    @property
    def size(self) -> int:
        return sum(step.size for step in list(self._steps))

    def note(self, title: str, undo: Callable[[], None], size: int = 0) -> None:
        self._steps.append(Step(title, undo, size))

    def undo(self) -> None:
        """A step that raises stays, to be tried again."""
        if self._steps:
            self._steps[-1].undo()
            self._steps.pop()

    def lighten(self) -> None:
        """Give up the removed things that are kept only for Undo."""
        self._steps = deque((step for step in list(self._steps) if not step.size), MOST_STEPS)
