"""What is known of a class, a participant and a drawing, and how it is read from the database."""

import json
import time
from dataclasses import dataclass
from enum import StrEnum
from typing import TypeAlias

from devcore.alphabets import Alphabet, get_alphabet
from devcore.classroom.database import Database
from devcore.classroom.limits import DAYS_KEPT, ClassError
from devcore.classroom.sketch import Sketch

Answers: TypeAlias = dict[str, str | None]  # by method id; None where it gave no answer
SECONDS_KEPT = DAYS_KEPT * 24 * 3600


class State(StrEnum):
    OPEN = "open"
    PAUSED = "paused"  # people may join, but not send
    CLOSED = "closed"


class Visibility(StrEnum):
    SHOWN = "shown"
    HELD = "held"  # off the wall until the teacher has seen it, but counted
    DROPPED = "dropped"  # off the wall, and out of the scores, the training and the download


@dataclass(frozen=True)
class ClassInfo:
    """A class, as it stood when it was read."""

    id: int
    code: str
    alphabet: Alphabet
    started: float
    is_rehearsal: bool
    state: State
    revision: int  # rises whenever earlier drawings are hidden, shown or deleted

    @property
    def expires(self) -> float:
        return self.started + SECONDS_KEPT


@dataclass(frozen=True)
class Participant:
    number: int  # in order of joining
    is_hidden: bool
    drawings: int


@dataclass(frozen=True)
class Entry:
    """A drawing that was sent, and how each method read it then."""

    id: int
    writer: int  # the participant's number
    label: str  # what they were asked for
    answers: Answers
    visibility: Visibility  # DROPPED for as long as its writer is hidden
    is_synthetic: bool
    sketch: Sketch

    @property
    def fooled(self) -> list[str]:
        return [method_id for method_id, answer in self.answers.items() if answer != self.label]


def stored_alphabet(alphabet: Alphabet) -> str:
    """A shipped one's id. A user's is kept whole, since its model may be changed or taken away."""
    return json.dumps(alphabet.to_json()) if alphabet.is_own else alphabet.id


def _read_alphabet(stored: str) -> Alphabet:
    return Alphabet.from_json(json.loads(stored)) if stored[:1] == "{" else get_alphabet(stored)


def read_classes(database: Database, condition: str, *values: object) -> list[ClassInfo]:
    """Newest first. An expired class is left out, even before it is erased."""
    rows = database.run(
        f"SELECT * FROM classes WHERE started > ? AND {condition} ORDER BY id DESC",
        time.time() - SECONDS_KEPT,
        *values,
    )
    return [
        ClassInfo(
            row["id"],
            row["code"],
            _read_alphabet(row["alphabet"]),
            row["started"],
            bool(row["is_rehearsal"]),
            State(row["state"]),
            row["revision"],
        )
        for row in rows
    ]


def read_class(database: Database, class_id: int) -> ClassInfo:
    if found := read_classes(database, "id = ?", class_id):
        return found[0]
    raise ClassError("This class has been deleted, with all its drawings.")


def erase_expired(database: Database) -> None:
    """The drawings go first, a few at a time. If that is cut short, the next call finishes it."""
    expired, cutoff = "started <= ?", time.time() - SECONDS_KEPT
    database.erase("drawings", f"class_id IN (SELECT id FROM classes WHERE {expired})", cutoff)
    database.erase("classes", expired, cutoff)


def read_entries(database: Database, condition: str, *values: object) -> list[Entry]:
    """Oldest first. In `condition`, `d` is the drawing and `p` its participant."""
    rows = database.run(
        "SELECT d.id, number, label, answers, standing, is_hidden, is_synthetic, strokes "
        "FROM drawings d JOIN participants p ON p.id = participant_id "
        f"WHERE {condition} ORDER BY d.id",
        *values,
    )
    return [
        Entry(
            row["id"],
            row["number"],
            row["label"],
            json.loads(row["answers"]),
            Visibility.DROPPED if row["is_hidden"] else Visibility(row["standing"]),
            bool(row["is_synthetic"]),
            Sketch(row["strokes"]),
        )
        for row in rows
    ]
