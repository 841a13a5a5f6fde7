"""A class's running scores. Each drawing is added once, so a long class costs no more to show."""

import heapq
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from devcore.classroom.records import ClassInfo, Entry, Visibility
from devcore.classroom.teacher import Teacher
from devcore.studies.evaluation import wilson_interval


class Score(NamedTuple):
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
    info: ClassInfo
    entries: dict[int, Entry] = field(default_factory=dict)  # all of them, by id
    by_visibility: defaultdict[Visibility, list[Entry]] = field(
        default_factory=lambda: defaultdict(list)
    )
    writers: set[int] = field(default_factory=set)  # of the drawings that count
    _correct: Counter[str] = field(default_factory=Counter)
    _confused: Counter[tuple[str, str]] = field(default_factory=Counter)
    _examples: defaultdict[tuple[str, str], list[Entry]] = field(
        default_factory=lambda: defaultdict(list)
    )
    _fooling: list[tuple[int, int]] = field(default_factory=list)  # methods fooled, and the id

    @property
    def shown(self) -> list[Entry]:
        return self.by_visibility[Visibility.SHOWN]

    @property
    def counted(self) -> int:
        return len(self.shown) + len(self.by_visibility[Visibility.HELD])

    def score(self, method_id: str) -> Score:
        return Score(self._correct[method_id], self.counted)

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
        self.by_visibility[entry.visibility].append(entry)
        if entry.visibility == Visibility.DROPPED:
            return
        self.writers.add(entry.writer)
        fooled = entry.fooled
        self._correct.update(entry.answers.keys() - fooled)
        pairs = [(entry.label, answer) for each in fooled if (answer := entry.answers[each])]
        self._confused.update(pairs)
        if entry.visibility == Visibility.SHOWN and fooled:
            self._fooling.append((len(fooled), entry.id))
            for pair in set(pairs):
                self._examples[pair].append(entry)


def up_to_date(teacher: Teacher, tally: Tally | None = None) -> Tally:
    """`tally` with the drawings sent since; or a new one, if earlier drawings have changed."""
    info = teacher.info()
    if tally is None or (tally.info.id, tally.info.revision) != (info.id, info.revision):
        tally = Tally(info)
    tally.info = info
    for entry in teacher.entries(after=next(reversed(tally.entries), 0)):
        tally.add(entry)
    return tally
