"""Every class on this machine, and the two ways in: a teacher's key, or a code and a token."""

import time
from pathlib import Path

from devcore.alphabets import Alphabet
from devcore.classroom import limits
from devcore.classroom.codes import hashed, new_code
from devcore.classroom.database import Database
from devcore.classroom.lectern import Lectern
from devcore.classroom.limits import ClassError
from devcore.classroom.records import SECONDS_KEPT, Room, State, read_rooms
from devcore.classroom.seat import Seat


class School:
    """Threads may share one. Raises ClassError if classes cannot be kept in the folder."""

    def __init__(self, folder: Path) -> None:
        self._database = Database(folder)
        self.sweep()

    def sweep(self) -> None:
        """Erase the classes that have had their days."""
        self._database.erase("DELETE FROM classes WHERE started <= ?", time.time() - SECONDS_KEPT)

    def close(self) -> None:
        self._database.close()

    def start(self, key: str, alphabet: Alphabet, *, is_rehearsal: bool = False) -> Room:
        self.sweep()
        with self._database.writing():
            if len(self.taught_by(key)) >= limits.MAX_CLASSES_PER_TEACHER:
                raise ClassError(
                    f"You have {limits.MAX_CLASSES_PER_TEACHER} classes, which is the limit for "
                    "one teacher. Delete one first."
                )
            codes = {code for (code,) in self._database.run("SELECT code FROM classes")}
            if len(codes) >= limits.MAX_CLASSES:
                raise ClassError(
                    f"This server has {limits.MAX_CLASSES} classes, which is its limit. "
                    "One must be deleted, or expire, first."
                )
            while (code := new_code()) in codes:
                pass
            self._database.run(
                "INSERT INTO classes (code, key_hash, alphabet, started, is_rehearsal) "
                "VALUES (?, ?, ?, ?, ?)",
                *(code, hashed(key), alphabet.id, time.time(), is_rehearsal),
            )
            return self.taught_by(key)[0]

    def taught_by(self, key: str) -> list[Room]:
        return read_rooms(self._database, "key_hash = ?", hashed(key))

    def lectern(self, code: str, key: str) -> Lectern | None:
        rooms = read_rooms(self._database, "code = ? AND key_hash = ?", code, hashed(key))
        return Lectern(self._database, rooms[0].id) if rooms else None

    def find(self, code: str) -> Room | None:
        return next(iter(read_rooms(self._database, "code = ?", code)), None)

    def seat(self, code: str, token: str) -> Seat | None:
        """The seat that this token took in the class, if it has joined."""
        rows = self._database.run(
            "SELECT class_id, id, number FROM participants WHERE token_hash = ?",
            hashed(token, code),
        )
        return Seat(self._database, *rows[0]) if rows else None

    def join(self, code: str, token: str, *, is_synthetic: bool = False) -> Seat:
        """Take a seat, or go back to the one that this token has."""
        with self._database.writing():
            while (seat := self.seat(code, token)) is None:
                self._add_participant(code, token, is_synthetic)
            return seat

    def _add_participant(self, code: str, token: str, is_synthetic: bool) -> None:
        if (room := self.find(code)) is None:
            raise ClassError("No class has that code.")
        if room.state == State.CLOSED:
            raise ClassError("This class is closed, so nobody more can join.")
        taken = self._database.value(
            "SELECT count(*) FROM participants WHERE class_id = ?", room.id
        )
        if taken >= limits.MAX_PARTICIPANTS:
            raise ClassError(f"This class is full: the limit is {limits.MAX_PARTICIPANTS} people.")
        self._database.run(
            "INSERT INTO participants (class_id, number, token_hash, is_synthetic) "
            "VALUES (?, ?, ?, ?)",
            *(room.id, taken + 1, hashed(token, code), is_synthetic),
        )
