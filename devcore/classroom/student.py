"""All that a participant can do: draw, see their own last result, and take their drawings back."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

from devcore.alphabets import Symbol
from devcore.classroom import limits
from devcore.classroom.answers import read_drawing
from devcore.classroom.database import Database
from devcore.classroom.limits import ClassError
from devcore.classroom.order import asked_index
from devcore.classroom.records import ClassInfo, Entry, State, read_class, read_entries
from devcore.classroom.sketch import Sketch
from devcore.imaging.strokes import Stroke
from devcore.model import Model

_REFUSALS = {
    State.PAUSED: "The teacher has paused the class. Send your drawing when it goes on.",
    State.CLOSED: "This class is closed, and takes no more drawings.",
}


@dataclass(frozen=True)
class Task:
    info: ClassInfo
    asked: Symbol
    is_repeat: bool
    sent: int
    last: Entry | None


@dataclass(frozen=True)
class Student:
    _database: Database
    _class_id: int
    _id: int
    number: int

    def task(self) -> Task:
        info = read_class(self._database, self._class_id)
        ((sent, last_id),) = self._database.run(
            "SELECT count(*), max(id) FROM drawings WHERE participant_id = ?", self._id
        )
        symbols = info.alphabet.symbols
        asked = symbols[asked_index(len(symbols), self.number, sent)]
        tries = "SELECT count(*) FROM drawings WHERE participant_id = ? AND label = ?"
        is_repeat = self._database.value(tries, self._id, asked.label) > 0
        last = read_entries(self._database, "d.id = ?", last_id) if sent else []
        return Task(info, asked, is_repeat, sent, last[0] if last else None)

    def send(self, label: str, strokes: Sequence[Stroke], model: Model) -> None:
        """Once this returns, the drawing is on the disk. Sent twice running, it is kept once."""
        sketch = Sketch.of(strokes)
        answers, visibility = read_drawing(sketch, model)
        with self._database.writing():
            task = self.task()
            if task.last and task.last.sketch == sketch:
                return
            self._check_accepted(task, label)
            self._database.run(
                "INSERT INTO drawings (class_id, participant_id, label, standing, answers, strokes)"
                " VALUES (?, ?, ?, ?, ?, ?)",
                *(self._class_id, self._id, label, visibility),
                json.dumps(answers, ensure_ascii=False, separators=(",", ":")),
                sketch.text,
            )

    def withdraw(self) -> None:
        """Delete this participant's drawings. Whoever was hidden stays hidden."""
        self._database.erase("drawings", "participant_id = ?", self._id)
        self._database.run_with_reserve(
            "UPDATE classes SET revision = revision + 1 WHERE id = ?", self._class_id
        )

    def _check_accepted(self, task: Task, label: str) -> None:
        if task.info.state in _REFUSALS:
            raise ClassError(_REFUSALS[task.info.state])
        if label not in task.info.alphabet.labels:
            raise ClassError(f"This class draws {task.info.alphabet.title}, which has no {label}.")
        if task.sent >= limits.MAX_DRAWINGS_PER_PARTICIPANT:
            raise ClassError(
                f"You have sent {limits.MAX_DRAWINGS_PER_PARTICIPANT} drawings, which is the limit "
                "for one person. Thank you!"
            )
        count = "SELECT count(*) FROM drawings WHERE class_id = ?"
        if self._database.value(count, self._class_id) >= limits.MAX_DRAWINGS:
            raise ClassError(f"This class is full: the limit is {limits.MAX_DRAWINGS:,} drawings.")
