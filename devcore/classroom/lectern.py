"""All that the teacher can do with a class. Only the teacher's key gives one of these."""

from dataclasses import dataclass

from devcore.classroom.database import Database
from devcore.classroom.records import (
    Entry,
    Participant,
    Room,
    Standing,
    State,
    read_entries,
    read_room,
)


@dataclass(frozen=True)
class Lectern:
    _database: Database
    _class_id: int

    def room(self) -> Room:
        return read_room(self._database, self._class_id)

    def entries(self, *, after: int = 0) -> list[Entry]:
        """Every drawing whose id is above `after`, whatever its standing."""
        return read_entries(self._database, "d.class_id = ? AND d.id > ?", self._class_id, after)

    def counted(self) -> list[Entry]:
        return [entry for entry in self.entries() if entry.standing != Standing.DROPPED]

    def participants(self) -> list[Participant]:
        rows = self._database.run(
            "SELECT number, is_hidden, (SELECT count(*) FROM drawings WHERE participant_id = p.id) "
            "FROM participants p WHERE class_id = ? ORDER BY number",
            self._class_id,
        )
        return [Participant(number, bool(hidden), drawings) for number, hidden, drawings in rows]

    def set_state(self, state: State) -> None:
        self._database.run("UPDATE classes SET state = ? WHERE id = ?", state, self._class_id)

    def set_standing(self, entry_id: int, standing: Standing) -> None:
        self._revise("UPDATE drawings SET standing = ? WHERE id = ?", standing, entry_id)

    def set_hidden(self, number: int, is_hidden: bool) -> None:
        """Hide a participant's drawings, past and to come, or bring them back as they were."""
        self._revise("UPDATE participants SET is_hidden = ? WHERE number = ?", is_hidden, number)

    def delete(self) -> None:
        self._database.erase("DELETE FROM classes WHERE id = ?", self._class_id)

    def _revise(self, statement: str, *values: object) -> None:
        with self._database.writing():
            self._database.run(f"{statement} AND class_id = ?", *values, self._class_id)
            self._database.run(
                "UPDATE classes SET revision = revision + 1 WHERE id = ?", self._class_id
            )
