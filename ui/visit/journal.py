"""Which of a visitor's records changed when, so that the browser is sent each change once."""

import secrets
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

EVERYTHING = -1  # the serial of a browser that holds nothing


@dataclass(eq=False)
class Journal:
    epoch: str = field(default_factory=lambda: secrets.token_hex(8))  # serials count within it
    serial: int = 0
    sent: int = EVERYTHING  # the serial that the browser is believed to have reached
    merged: list[str] = field(default_factory=list)  # the browser's older states that it includes
    values: Mapping[str, object] = field(default_factory=dict)  # by the record's name
    changed_at: dict[str, int] = field(default_factory=dict)  # deleted records too
    stamp: Sequence[object] = ()  # the objects that `values` was last made from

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
        self.values = values

    def delete(self, name: str) -> None:
        """Have the browser drop a record that the server never took."""
        self.serial += 1
        self.changed_at[name] = self.serial

    def take_unsent(self) -> dict[str, object]:
        """The records that changed, with None for those that were deleted."""
        since, self.sent = self.sent, self.serial
        if since == self.serial:
            return {}
        return {name: self.values.get(name) for name, at in self.changed_at.items() if at > since}
