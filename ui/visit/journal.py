"""Which of a visitor's records changed when, so that the browser is sent each change once."""

import secrets
import time
from collections import deque
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from ui.visit.edits import FileEdits

EVERYTHING = -1  # the serial of a browser that holds nothing of this journal's
_MOST_EARLIER = 64


@dataclass(eq=False)
class Journal:
    epoch: str = field(default_factory=lambda: secrets.token_hex(8))  # serials count within it
    serial: int = 0
    last_change: float = 0  # the time of the visitor's last change
    sent: int = EVERYTHING  # the serial that the browser is believed to have reached
    merged: list[str] = field(default_factory=list)  # the browser's older states that it includes
    values: Mapping[str, object] = field(default_factory=dict)  # by the record's name
    changed_at: dict[str, int] = field(default_factory=dict)  # deleted records too
    stamp: Sequence[object] = ()  # the objects that `values` was last made from
    # The serial at which some corrections were replaced, their name, and what they had been.
    _earlier: deque[tuple[int, str, object]] = field(
        default_factory=lambda: deque(maxlen=_MOST_EARLIER)
    )

    def has_seen(self, stamp: Sequence[object]) -> bool:
        """A quick way out: the same objects as last time mean that nothing changed."""
        is_same = list(map(id, stamp)) == list(map(id, self.stamp))
        self.stamp = stamp
        return is_same

    def update(self, values: Mapping[str, object], from_browser: Collection[str] = ()) -> None:
        names = values.keys() | self.values.keys()
        if changed := [name for name in names if values.get(name) != self.values.get(name)]:
            self.serial += 1
            self.changed_at |= {n: 0 if n in from_browser else self.serial for n in changed}
        if from_browser:
            self._earlier.clear()
        elif changed:
            self.last_change = time.time()
            edits = (name for name in changed if isinstance(values.get(name), FileEdits))
            self._earlier.extend((self.serial, name, self.values.get(name)) for name in edits)
        self.values = values

    def resend(self, names: Collection[str]) -> None:
        """Have the browser take these records as the server has them, or drop those it lacks."""
        if names:
            self.serial += 1
            self.changed_at |= dict.fromkeys(names, self.serial)

    def changes_after(self, serial: int) -> dict[str, object]:
        """The records that changed, with None for those that were deleted."""
        return {name: self.values.get(name) for name, at in self.changed_at.items() if at > serial}

    def edits_at(self, name: str, serial: int) -> object:
        """A file's corrections as they were, if they have changed since and that is still known."""
        return next((old for at, each, old in self._earlier if each == name and at > serial), None)

    def take_unsent(self) -> dict[str, object]:
        since, self.sent = self.sent, self.serial
        return {} if since == self.serial else self.changes_after(since)
