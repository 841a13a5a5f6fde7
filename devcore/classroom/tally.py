"""A class's running scores. Each drawing is added once, so a long class costs no more to show."""

import heapq
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from devcore.classroom.records import ClassInfo, Entry, Visibility
from devcore.classroom.teacher import Teacher
from devcore.studies.evaluation import wilson_interval

LEAST_FOR_PERCENTAGE = 20  # with fewer, one drawing moves a score by more than five points


class Score(NamedTuple):
    correct: int
    total: int

    @property
    def accuracy(self) -> float:
        return self.correct / self.total

    @property
    def has_percentage(self) -> bool:
        return self.total >= LEAST_FOR_PERCENTAGE

    @property
    def interval(self) -> tuple[float, float]:
        return wilson_interval(self.correct, self.total)


@dataclass
class Confusion:
    """One label read as another, in the drawings that may be shown."""

    label: str
    answer: str
    entries: list[Entry] = field(default_factory=list)  # oldest first
    methods: set[str] = field(default_factory=set)  # that made this mistake on any of them


@dataclass(eq=False)
class Tally:
    info: ClassInfo
    entries: dict[int, Entry] = field(default_factory=dict)  # all of them, by id
    by_visibility: defaultdict[Visibility, list[Entry]] = field(
        default_factory=lambda: defaultdict(list)
    )
    writers: set[int] = field(default_factory=set)  # of the drawings that count
    _read: Counter[str] = field(default_factory=Counter)  # a user's model may lack a method
    _correct: Counter[str] = field(default_factory=Counter)
    _confusions: dict[tuple[str, str], Confusion] = field(default_factory=dict)
    _fooling: list[tuple[int, int]] = field(default_factory=list)  # methods fooled, and the id

    @property
    def shown(self) -> list[Entry]:
        return self.by_visibility[Visibility.SHOWN]

    @property
    def counted(self) -> int:
        return len(self.shown) + len(self.by_visibility[Visibility.HELD])

    def score(self, method_id: str) -> Score:
        return Score(self._correct[method_id], self._read[method_id])

    def confusions(self, most: int) -> list[Confusion]:
        """Those in the most drawings; of equals, those that the most methods made."""
        return heapq.nlargest(
            most, self._confusions.values(), lambda each: (len(each.entries), len(each.methods))
        )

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
        self._read.update(entry.answers.keys())
        self._correct.update(entry.answers.keys() - fooled)
        if entry.visibility == Visibility.SHOWN and fooled:
            self._fooling.append((len(fooled), entry.id))
            for answer in dict.fromkeys(filter(None, map(entry.answers.get, fooled))):
                pair = entry.label, answer
                confusion = self._confusions.setdefault(pair, Confusion(*pair))
                confusion.entries.append(entry)
                confusion.methods.update(each for each in fooled if entry.answers[each] == answer)


def up_to_date(teacher: Teacher, tally: Tally | None = None) -> Tally:
    """`tally` with the drawings sent since; or a new one, if earlier drawings have changed."""
    info = teacher.info()
    if tally is None or (tally.info.id, tally.info.revision) != (info.id, info.revision):
        tally = Tally(info)
    tally.info = info
    for entry in teacher.entries(after=next(reversed(tally.entries), 0)):
        tally.add(entry)
    return tally
