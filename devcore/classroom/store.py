"""Every class on this machine, and the two ways in: a teacher's key, or a code and a token."""

import time
from contextlib import suppress
from pathlib import Path

from devcore.alphabets import Alphabet
from devcore.classroom import limits
from devcore.classroom.codes import hashed, new_code
from devcore.classroom.database import Database, DiskFullError
from devcore.classroom.limits import ClassError
from devcore.classroom.records import ClassInfo, State, erase_expired, read_classes, stored_alphabet
from devcore.classroom.student import Student
from devcore.classroom.teacher import Teacher


class ClassStore:
    """Threads may share one. Raises ClassError if classes cannot be kept in the folder."""

    def __init__(self, folder: Path) -> None:
        self._database = Database(folder)
        with suppress(DiskFullError):
            self.erase_expired()

    @property
    def is_erased(self) -> bool:
        """Whether all that was deleted has left the disk. If not, it will as soon as it can."""
        return self._database.is_erased

    def erase_expired(self) -> None:
        erase_expired(self._database)

    def close(self) -> None:
        self._database.close()

    def start(self, key: str, alphabet: Alphabet, *, is_rehearsal: bool = False) -> ClassInfo:
        if is_rehearsal and alphabet.is_own:
            raise ClassError("A rehearsal needs a shipped alphabet, which has synthetic hands.")
        self.erase_expired()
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
                *(code, hashed(key), stored_alphabet(alphabet), time.time(), is_rehearsal),
            )
            return self.taught_by(key)[0]

    def taught_by(self, key: str) -> list[ClassInfo]:
        return read_classes(self._database, "key_hash = ?", hashed(key))

    def teacher(self, code: str, key: str) -> Teacher | None:
        found = read_classes(self._database, "code = ? AND key_hash = ?", code, hashed(key))
        return Teacher(self._database, found[0].id) if found else None

    def every_class(self) -> list[Teacher]:
        """For the owner of the data folder, who needs no key. The app never calls it."""
        return [Teacher(self._database, info.id) for info in read_classes(self._database, "TRUE")]

    def find(self, code: str) -> ClassInfo | None:
        return next(iter(read_classes(self._database, "code = ?", code)), None)

    def student(self, code: str, token: str) -> Student | None:
        """The student who joined the class with this token, if any."""
        rows = self._database.run(
            "SELECT class_id, id, number FROM participants WHERE token_hash = ?",
            hashed(token, code),
        )
        return Student(self._database, *rows[0]) if rows else None

    def join(self, code: str, token: str, *, is_synthetic: bool = False) -> Student:
        """A token that has joined before is the same student again."""
        with self._database.writing():
            while (student := self.student(code, token)) is None:
                self._add_participant(code, token, is_synthetic)
            return student

    def _add_participant(self, code: str, token: str, is_synthetic: bool) -> None:
        if (info := self.find(code)) is None:
            raise ClassError("No class has that code.")
        if info.state == State.CLOSED:
            raise ClassError("This class is closed, so nobody more can join.")
        taken = self._database.value(
            "SELECT count(*) FROM participants WHERE class_id = ?", info.id
        )
        if taken >= limits.MAX_PARTICIPANTS:
            raise ClassError(f"This class is full: the limit is {limits.MAX_PARTICIPANTS} people.")
        self._database.run(
            "INSERT INTO participants (class_id, number, token_hash, is_synthetic) "
            "VALUES (?, ?, ?, ?)",
            *(info.id, taken + 1, hashed(token, code), is_synthetic),
        )
