"""How long the server holds each browser's work, and who gives way when memory is short."""

import gc
import re
import secrets
import threading
import time
from collections.abc import Callable
from functools import partial

from streamlit import runtime

from devcore.limits import MAX_SERVER_WORK_BYTES, MEGABYTE
from ui.visit.work import Work

LONGEST_ABSENCE = 2 * 60 * 60  # seconds
IDLE = 10 * 60  # an open tab that has done nothing for this long may have to give way too
MOST_BROWSERS = 1000
_WORTH_FREEING = MEGABYTE
_SWEEP_EVERY = 30
_MOST_TO_TELL = 10_000
_TOKEN = re.compile("[0-9a-f]{32}")
FREED = (
    "While you were away, the server let go of your uploads to make room. Add them again, and "
    "your corrections return."
)


def new_token() -> str:
    return secrets.token_hex(16)


def is_token(value: object) -> bool:
    return isinstance(value, str) and bool(_TOKEN.fullmatch(value))


def is_connected(session_id: str) -> bool:
    return runtime.exists() and runtime.get_instance().is_active_session(session_id)


class Cloakroom:
    def __init__(
        self,
        most_bytes: int = MAX_SERVER_WORK_BYTES,
        clock: Callable[[], float] = time.time,  # a monotonic one stops while a laptop sleeps
        is_connected: Callable[[str], bool] = is_connected,
    ) -> None:
        self._most_bytes, self._clock, self.is_connected = most_bytes, clock, is_connected
        self._works: dict[str, Work] = {}
        self._to_tell: dict[str, None] = {}  # the tokens of those whose uploads were freed
        self._lock = threading.RLock()
        self._sweeper: threading.Thread | None = None

    @property
    def size(self) -> int:
        with self._lock:
            return sum(work.size for work in self._works.values())

    def claim(self, token: str | None) -> Work:
        """The work of the browser that holds the token; new work, if there is none."""
        with self._lock:
            is_known = token is not None and is_token(token)
            token = token if token and is_known else new_token()
            if token not in self._works:
                absent = (work for work in self._by_absence() if not self._is_present(work))
                if len(self._works) >= MOST_BROWSERS and (longest := next(absent, None)):
                    self._free(longest)
                work = self._works[token] = Work(token, is_restoring=is_known)
                work.sheets.make_room = partial(self.make_room, asker=work)
                if token in self._to_tell:
                    del self._to_tell[token]
                    work.news.append(FREED)
            self.touch(self._works[token])
            return self._works[token]

    def touch(self, work: Work) -> None:
        work.active_at = work.present_at = self._clock()

    def forget(self, work: Work) -> None:
        with self._lock:
            self._works.pop(work.token, None)
            work.free()

    def make_room(self, size: int, asker: Work | None = None) -> bool:
        """Free others' uploads, and then the work of the absent, until `size` more bytes fit."""
        with self._lock:
            excess = self.size + size - self._most_bytes
            if excess <= 0:
                return True
            others = [work for work in self._by_absence() if work is not asker]
            absent = [work for work in others if not self._is_present(work)]
            idle = [w for w in others if w in absent or self._clock() - w.active_at >= IDLE]
            if sum(work.size for work in idle) < excess:
                return False
            for works, free in ((idle, self._free_files), (absent, self._free)):
                for work in works:
                    if excess > 0 and (before := work.size) >= _WORTH_FREEING:
                        free(work)
                        excess -= before - work.size
            return excess <= 0

    def sweep(self) -> None:
        with self._lock:
            now, before = self._clock(), self.size
            for work in list(self._works.values()):
                if self._is_present(work):
                    work.present_at = now
                elif now - work.present_at > LONGEST_ABSENCE:
                    self._free(work)
            self.make_room(0)  # samples and models are added without asking
            has_freed_much = before - self.size >= _WORTH_FREEING
        if has_freed_much:
            gc.collect()

    def keep_sweeping(self) -> None:
        """Memory must come back even if nobody visits again."""

        def sweep_for_ever() -> None:
            while True:
                time.sleep(_SWEEP_EVERY)
                self.sweep()

        with self._lock:
            if self._sweeper is None:
                self._sweeper = threading.Thread(target=sweep_for_ever, daemon=True)
                self._sweeper.start()

    def _by_absence(self) -> list[Work]:
        return sorted(self._works.values(), key=lambda work: work.active_at)

    def _is_present(self, work: Work) -> bool:
        return any(self.is_connected(tab.session_id) for tab in work.tabs)

    def _free_files(self, work: Work) -> None:
        if work.free_files() and FREED not in work.news:
            work.news.append(FREED)

    def _free(self, work: Work) -> None:
        self._free_files(work)
        if FREED in work.news:
            self._to_tell = dict.fromkeys([*self._to_tell, work.token][-_MOST_TO_TELL:])
        self.forget(work)


CLOAKROOM = Cloakroom()
