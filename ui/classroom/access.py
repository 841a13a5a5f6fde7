"""This server's classes, a visitor's secrets, and which class a tab is in."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import streamlit as st

from devcore.classroom import limits
from devcore.classroom.codes import WrongCodes, new_secret, tidy_code
from devcore.classroom.database import FILE_NAME, data_folder
from devcore.classroom.limits import ClassError
from devcore.classroom.records import ClassInfo
from devcore.classroom.store import ClassStore
from devcore.classroom.student import Student
from devcore.classroom.teacher import Teacher
from devcore.errors import DevcoreError
from devcore.model import Model
from ui.visit.shipped import served_alphabets, shipped_model
from ui.visit.visitor import Visitor
from ui.widgets.basics import notice

KEY, TOKEN = "class-key", "class-token"  # the browser's secrets: the teacher's, the participant's
DRAW, WALL = "code", "wall"  # the link parameters, each holding a class's code
_LAST_PLACE = "class-place"
_WRONG_BY_ADDRESS = WrongCodes(limits.MAX_WRONG_CODES_PER_ADDRESS)
_SWEEP_SECONDS = 3600


@st.cache_resource(show_spinner=False)
def store() -> ClassStore:
    return ClassStore(data_folder())


def sweep_hourly() -> None:
    """Erase expired classes even if nobody opens the page. It makes no file where there is none."""

    def erase_expired() -> None:
        while True:
            with suppress(ClassError, OSError):  # the page will say what is wrong
                if (data_folder() / FILE_NAME).exists():
                    ClassStore(data_folder()).close()  # opening it erases them
            time.sleep(_SWEEP_SECONDS)

    threading.Thread(target=erase_expired, daemon=True).start()


def secret(visitor: Visitor, kind: str) -> str:
    """Made when it is first needed, so a visitor who only looks is given none."""
    if not visitor.secrets(kind):
        visitor.keep_secret(kind, new_secret())
    return min(visitor.secrets(kind))


def as_teacher(visitor: Visitor, code: str) -> Teacher | None:
    return next(filter(None, (store().teacher(code, key) for key in visitor.secrets(KEY))), None)


def as_student(visitor: Visitor, code: str) -> Student | None:
    return next(
        filter(None, (store().student(code, each) for each in visitor.secrets(TOKEN))), None
    )


def class_model(info: ClassInfo) -> Model:
    """What reads the class's drawings."""
    if problem := missing_alphabet(info):
        raise ClassError(problem)
    return shipped_model(info.alphabet)


def missing_alphabet(info: ClassInfo) -> str:
    """What to say if the server has stopped offering the class's alphabet; else nothing."""
    if info.alphabet in served_alphabets().values():
        return ""
    return (
        f"This server no longer offers {info.alphabet.title}, with the labels that this class "
        "drew. The drawings are safe, but new ones and lessons need the app to be started with "
        "that alphabet again: devcore app --models DIR"
    )


def look_up(code: str) -> ClassInfo:
    """The class of a code that the visitor gave. Wrong ones are counted, and limited."""
    tried = st.session_state.setdefault("class-codes", {})  # so that a rerun is no new guess
    if code not in tried:
        by_visit = st.session_state.setdefault(
            "class-wrong", WrongCodes(limits.MAX_WRONG_CODES_PER_VISIT)
        )
        address = st.context.ip_address or ""
        by_visit.check()
        _WRONG_BY_ADDRESS.check(address)
        tried[code] = store().find(code) is not None
        if not tried[code]:
            by_visit.note()
            _WRONG_BY_ADDRESS.note(address)
    if tried[code] and (info := store().find(code)):
        return info
    raise ClassError(f"No class has the code {code}. It is mistyped, or the class was deleted.")


@dataclass
class _Tab:
    place: str | None = None  # "<link parameter> <code>", or "" for the lobby


def current_place(visitor: Visitor) -> tuple[str, str]:
    """DRAW or WALL, and a code: from the link, or else where this tab or browser last was."""
    tab = visitor.state(_Tab)
    for role in (DRAW, WALL):
        if code := tidy_code(st.query_params.get(role, "")):
            tab.place = f"{role} {code}"
    place = visitor.recall(_LAST_PLACE) if tab.place is None else tab.place
    role, _, code = (place or "").partition(" ")
    return role, code


def note_place(visitor: Visitor, role: str = "", code: str = "") -> None:
    visitor.state(_Tab).place = place = f"{role} {code}".strip()
    visitor.remember(_LAST_PLACE, place or None)


def go_to(visitor: Visitor, role: str = "", code: str = "") -> None:
    """Given only the visitor, to the lobby."""
    note_place(visitor, role, code)
    if st.query_params.to_dict() != (query := {role: code} if role else {}):
        st.query_params.from_dict(query)


@contextmanager
def refusal_kept() -> Iterator[None]:
    """For callbacks, which cannot draw: `show_refusal` then says what went wrong."""
    try:
        yield
    except DevcoreError as error:
        st.session_state["class-refusal"] = str(error)


def note_erasure() -> None:
    """After a deletion: `show_refusal` then says so if the drawings are still on the disk."""
    if not store().is_erased:
        st.session_state["class-refusal"] = (
            "Deleted, but not yet erased from the server’s disk, because another program is "
            "reading the file. The drawings will be erased as soon as it stops."
        )


def show_refusal() -> None:
    if message := st.session_state.pop("class-refusal", None):
        notice(message, "error")


@contextmanager
def refusal_shown() -> Iterator[None]:
    """For fragments and dialogs, whose errors do not reach the frame."""
    try:
        yield
    except DevcoreError as error:
        notice(str(error), "error")
