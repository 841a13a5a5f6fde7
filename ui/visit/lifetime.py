"""How long the server holds each browser's work, and who gives way when memory is short."""

import gc
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from devcore.limits import MAX_SERVER_WORK_BYTES, MEGABYTE
from ui.visit.visitor import Visitor
from ui.visit.work import Work, is_token, new_token

LONGEST_ABSENCE = 2 * 60 * 60  # seconds
IDLE = 10 * 60  # an open tab that has done nothing for this long may have to give way too
MOST_BROWSERS = 1000
_WORTH_FREEING = MEGABYTE
_SWEEP_EVERY = 30
_MOST_TO_TELL = 10_000
_MOST_TABS = 8
FREED = (
    "While you were away, the server let go of your uploads to make room. Add them again, and "
    "your corrections return."
)


@dataclass(eq=False)
class _Browser:
    work: Work
    tabs: list[Visitor] = field(default_factory=list)  # the newest comes last
    active_at: float = 0  # when a tab last did something
    present_at: float = 0  # when a tab was last known to be connected

    @property
    def size(self) -> int:
        photos = (photo for tab in self.tabs for photo in list(tab.photos.values()))
        return self.work.size + sum(photo.size for photo in photos)

    def free_files(self) -> None:
        had_some = self.work.sheets.files or any(tab.photos for tab in self.tabs)
        self.work.free_files()
        for tab in self.tabs:
            tab.free_photos()
        if had_some and FREED not in self.work.news:
            self.work.news.append(FREED)

    def free(self) -> None:
        self.work.free()
        for tab in self.tabs:
            tab.free_photos()
            tab.drawings = {}
        self.tabs = []


class WorkRegistry:
    """Every browser's work and tabs, by the token in its cookie."""

    def __init__(
        self,
        is_connected: Callable[[str], bool],
        most_bytes: int = MAX_SERVER_WORK_BYTES,
        clock: Callable[[], float] = time.time,  # a monotonic one stops while a laptop sleeps
    ) -> None:
        self._is_connected, self._most_bytes, self._clock = is_connected, most_bytes, clock
        self._browsers: dict[str, _Browser] = {}
        self._to_tell: dict[str, None] = {}  # the tokens of those whose uploads were freed
        self._lock = threading.RLock()
        self._sweeper: threading.Thread | None = None

    @property
    def size(self) -> int:
        with self._lock:
            return sum(browser.size for browser in self._browsers.values())

    def open_tab(self, token: str | None, session_id: str, like: Visitor | None = None) -> Visitor:
        """A reload carries on with the tab that has just closed. A further tab starts as a copy."""
        browser = self._browser_with(token)
        with browser.work.lock:
            closed = [tab for tab in browser.tabs if not self._is_connected(tab.session_id)]
            if closed and not like:
                visitor = closed[-1]
            else:
                like = like or (browser.tabs[-1] if browser.tabs else None)
                visitor = like.copy(browser.work) if like else Visitor(browser.work)
            visitor.session_id = session_id
            browser.tabs = [*(tab for tab in browser.tabs if tab is not visitor), visitor]
            for tab in [each for each in closed if each is not visitor][: 1 - _MOST_TABS]:
                tab.free_photos()
                browser.tabs.remove(tab)
        return visitor

    def touch(self, work: Work) -> None:
        if browser := self._browsers.get(work.token):
            browser.active_at = browser.present_at = self._clock()

    def forget(self, work: Work) -> None:
        with self._lock:
            self._browsers.pop(work.token, _Browser(work)).free()

    def make_room(self, size: int, asker: Work | None = None) -> bool:
        """Free others' uploads, and then the work of the absent, until `size` more bytes fit."""
        with self._lock:
            excess = self.size + size - self._most_bytes
            if excess <= 0:
                return True
            others = [each for each in self._by_absence() if each.work is not asker]
            absent = [each for each in others if not self._is_present(each)]
            idle = [b for b in others if b in absent or self._clock() - b.active_at >= IDLE]
            if sum(browser.size for browser in idle) < excess:
                return False
            for browsers, free in ((idle, _Browser.free_files), (absent, self._free)):
                for browser in browsers:
                    if excess > 0 and (before := browser.size) >= _WORTH_FREEING:
                        free(browser)
                        excess -= before - browser.size
            return excess <= 0

    def sweep(self) -> None:
        with self._lock:
            now, before = self._clock(), self.size
            for browser in list(self._browsers.values()):
                if self._is_present(browser):
                    browser.present_at = now
                elif now - browser.present_at > LONGEST_ABSENCE:
                    self._free(browser)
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

    def _browser_with(self, token: str | None) -> _Browser:
        """The browser that holds the token; a new one, if there is none."""
        with self._lock:
            is_known = is_token(token)
            token = token if token and is_known else new_token()
            if token not in self._browsers:
                absent = (each for each in self._by_absence() if not self._is_present(each))
                if len(self._browsers) >= MOST_BROWSERS and (longest := next(absent, None)):
                    self._free(longest)
                work = Work(token, is_restoring=is_known)
                work.sheets.make_room = partial(self.make_room, asker=work)
                self._browsers[token] = _Browser(work)
                if token in self._to_tell:
                    del self._to_tell[token]
                    work.news.append(FREED)
            self.touch(self._browsers[token].work)
            return self._browsers[token]

    def _by_absence(self) -> list[_Browser]:
        return sorted(self._browsers.values(), key=lambda browser: browser.active_at)

    def _is_present(self, browser: _Browser) -> bool:
        return any(self._is_connected(tab.session_id) for tab in browser.tabs)

    def _free(self, browser: _Browser) -> None:
        browser.free_files()
        if FREED in browser.work.news:
            self._to_tell = dict.fromkeys([*self._to_tell, browser.work.token][-_MOST_TO_TELL:])
        self.forget(browser.work)
