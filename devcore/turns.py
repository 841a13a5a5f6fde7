"""Taking turns at small work, which makes a full hall several times faster.

Reading a drawing is thousands of tiny NumPy calls, and each hands the interpreter to any waiting
thread. Side by side, visitors' threads spend more on those hand-overs than on the work.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

SMALL_WORK = threading.RLock()  # hold it for milliseconds, and never over a photo or the disk
_BUSY = 0.5  # of a core; queues grow fast past this, so the rest is kept for work that must be done
_LONGEST_WAIT = 0.1  # seconds; what can be dropped is stale by then


class Load:
    """The share of a core that this process used lately."""

    def __init__(
        self,
        clock: Callable[[], float] = time.monotonic,
        cpu_clock: Callable[[], float] = time.process_time,
    ) -> None:
        self._clock, self._cpu_clock = clock, cpu_clock
        self._since, self._spent, self._share = clock(), cpu_clock(), 0.0

    def share(self) -> float:
        """A running mean over about a second. After a longer silence it starts again from 0."""
        now, spent = self._clock(), self._cpu_clock()
        elapsed = now - self._since
        self._share = self._share * (1 - elapsed) + spent - self._spent if elapsed < 1 else 0.0
        self._since, self._spent = now, spent
        return self._share


_LOAD = Load()


def is_busy() -> bool:
    return _LOAD.share() >= _BUSY


@contextmanager
def spare_turn() -> Iterator[bool]:
    """A turn for work that may be dropped. It gives False where the server is busy."""
    has_turn = not is_busy() and SMALL_WORK.acquire(timeout=_LONGEST_WAIT)
    try:
        yield has_turn
    finally:
        if has_turn:
            SMALL_WORK.release()
