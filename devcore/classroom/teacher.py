"""All that the teacher can do with a class. In the app, only their key gives this."""

from dataclasses import dataclass

from devcore.classroom.database import Database
from devcore.classroom.records import (
    ClassInfo,
    Entry,
    Participant,
    State,
    Visibility,
    erase_expired,
    read_class,
    read_entries,
)


@dataclass(frozen=True)
class Teacher:
    _database: Database
    _class_id: int

    def info(self) -> ClassInfo:
        return read_class(self._database, self._class_id)

    def entries(self, *, after: int = 0) -> list[Entry]:
        """Every drawing whose id is above `after`, whatever its visibility."""
        return read_entries(self._database, "d.class_id = ? AND d.id > ?", self._class_id, after)

    def counted(self) -> list[Entry]:
        return [entry for entry in self.entries() if entry.visibility != Visibility.DROPPED]

    def participants(self) -> list[Participant]:
        rows = self._database.run(
            "SELECT number, is_hidden, (SELECT count(*) FROM drawings WHERE participant_id = p.id) "
            "FROM participants p WHERE class_id = ? ORDER BY number",
            self._class_id,
        )
        return [Participant(number, bool(hidden), drawings) for number, hidden, drawings in rows]

    def set_state(self, state: State) -> None:
        self._database.run("UPDATE classes SET state = ? WHERE id = ?", state, self._class_id)

    def set_visibility(self, entry_id: int, visibility: Visibility) -> None:
        self._revise("UPDATE drawings SET standing = ? WHERE id = ?", visibility, entry_id)

    def set_hidden(self, number: int, is_hidden: bool) -> None:
        """Hide a participant's drawings, past and to come, or bring them back as they were."""
        self._revise("UPDATE participants SET is_hidden = ? WHERE number = ?", is_hidden, number)

    def delete_class(self) -> None:
        """It expires in one step, so that nobody sees it half erased."""
        expire = "UPDATE classes SET started = 0 WHERE id = ?"
        self._database.run_with_reserve(expire, self._class_id)
        erase_expired(self._database)

    def _revise(self, statement: str, *values: object) -> None:
        with self._database.writing():
            self._database.run(f"{statement} AND class_id = ?", *values, self._class_id)
            self._database.run(
                "UPDATE classes SET revision = revision + 1 WHERE id = ?", self._class_id
            )
