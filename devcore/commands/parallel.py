"""Work on every core, with the results in order and only a few items in memory at a time."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from itertools import chain, islice
from typing import Any, TypeVar

from devcore.errors import DevcoreError

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_MOST_ON_WINDOWS = 61  # a limit of its process pools
_work: Callable[[Any], Any]  # in a worker process


def core_count() -> int:
    """The cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return min(os.cpu_count() or 1, _MOST_ON_WINDOWS)


def map_in_order(
    work: Callable[[_Item], _Result], items: Iterable[_Item], jobs: int
) -> Iterator[_Result]:
    """As `map`, in up to `jobs` processes. A single item is not worth starting one for."""
    items = iter(items)
    first = deque(islice(items, jobs))
    workers = len(first)
    items = chain((first.popleft() for _ in range(workers)), items)
    if workers < 2:
        yield from map(work, items)
        return
    # A fork starts with the libraries and models loaded, but is safe only on Linux.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    pool = ProcessPoolExecutor(workers, context, _start_worker, (work,))
    pending: deque[Future[_Result]] = deque()
    try:
        for item in items:
            pending.append(pool.submit(_do_work, item))
            # Some wait in line, so that one slow item does not leave the other cores idle.
            while pending and (len(pending) >= 2 * workers or pending[0].done()):
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except BrokenExecutor as error:
        raise DevcoreError(
            "A reading process was stopped, perhaps for lack of memory. Try --jobs 1."
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _do_work(item: object) -> Any:
    return _work(item)


def _end_with_parent() -> None:
    """A pool's workers would wait for ever on a parent that was killed."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
