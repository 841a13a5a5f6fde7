"""A class's running scores. Each drawing is added once, so a long class costs no more to show."""

import heapq
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from devcore.classroom.lectern import Lectern
from devcore.classroom.records import Entry, Room, Standing
from devcore.studies.evaluation import wilson_interval


class Share(NamedTuple):
    correct: int
    total: int

    @property
    def accuracy(self) -> float:
        return self.correct / self.total

    @property
    def interval(self) -> tuple[float, float]:
        return wilson_interval(self.correct, self.total)


class Confusion(NamedTuple):
    label: str
    answer: str
    times: int  # over all methods
    entries: list[Entry]  # those that may be shown, oldest first


@dataclass(eq=False)
class Tally:
    room: Room
    entries: dict[int, Entry] = field(default_factory=dict)  # all of them, by id
    standings: defaultdict[Standing, list[Entry]] = field(default_factory=lambda: defaultdict(list))
    writers: set[int] = field(default_factory=set)  # of the drawings that count
    _correct: Counter[str] = field(default_factory=Counter)
    _confused: Counter[tuple[str, str]] = field(default_factory=Counter)
    _examples: defaultdict[tuple[str, str], list[Entry]] = field(
        default_factory=lambda: defaultdict(list)
    )
    _fooling: list[tuple[int, int]] = field(default_factory=list)  # methods fooled, and the id

    @property
    def shown(self) -> list[Entry]:
        return self.standings[Standing.SHOWN]

    @property
    def counted(self) -> int:
        return len(self.shown) + len(self.standings[Standing.HELD])

    def score(self, method_id: str) -> Share:
        return Share(self._correct[method_id], self.counted)

    def confusions(self, most: int) -> list[Confusion]:
        return [
            Confusion(*pair, times, self._examples[pair])
            for pair, times in self._confused.most_common(most)
        ]

    def hardest(self, most: int) -> list[Entry]:
        """The shown drawings that fooled the most methods; of equals, the newest."""
        return [self.entries[entry_id] for _, entry_id in heapq.nlargest(most, self._fooling)]

    def add(self, entry: Entry) -> None:
        self.entries[entry.id] = entry
        self.standings[entry.standing].append(entry)
        if entry.standing == Standing.DROPPED:
            return
        self.writers.add(entry.writer)
        fooled = entry.fooled
        self._correct.update(entry.answers.keys() - fooled)
        pairs = [(entry.label, answer) for each in fooled if (answer := entry.answers[each])]
        self._confused.update(pairs)
        if entry.standing == Standing.SHOWN and fooled:
            self._fooling.append((len(fooled), entry.id))
            for pair in set(pairs):
                self._examples[pair].append(entry)


def up_to_date(lectern: Lectern, tally: Tally | None = None) -> Tally:
    """`tally` with the drawings sent since; or a new one, if earlier drawings have changed."""
    room = lectern.room()
    if tally is None or (tally.room.id, tally.room.revision) != (room.id, room.revision):
        tally = Tally(room)
    tally.room = room
    for entry in lectern.entries(after=next(reversed(tally.entries), 0)):
        tally.add(entry)
    return tally
