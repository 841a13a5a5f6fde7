"""Who sees what: the teacher their wall, a participant their canvas, anyone else the way in."""

from devcore.classroom.limits import ClassError
from ui.classroom.access import (
    DRAW,
    WALL,
    as_student,
    as_teacher,
    current_place,
    go_to,
    look_up,
    missing_alphabet,
    note_place,
    store,
)
from ui.classroom.lobby import show_invitation, show_lobby
from ui.classroom.student import hold_canvas, show_student
from ui.classroom.teacher import show_teacher
from ui.visit.visitor import Visitor
from ui.widgets.basics import notice


def show_class(visitor: Visitor) -> None:
    store()  # if classes cannot be kept, say so before anything is offered
    role, code = current_place(visitor)
    if visitor.is_restoring:
        if role == DRAW:
            hold_canvas(visitor)
    elif role == WALL and (teacher := as_teacher(visitor, code)):
        go_to(visitor, role, code)
        show_teacher(visitor, teacher)
    elif role == DRAW and (student := as_student(visitor, code)):
        go_to(visitor, role, code)
        show_student(visitor, student)
    else:
        _show_way_in(visitor, role, code)


def _show_way_in(visitor: Visitor, role: str, code: str) -> None:
    try:
        if role == WALL:
            raise ClassError(
                "Only the browser that started a class can open its wall, until it is deleted. "
                "Whoever runs this server can still download it, with the command: devcore classes"
            )
        info = look_up(code) if role == DRAW else None
        if info and (problem := missing_alphabet(info)):
            raise ClassError(problem)
    except ClassError as error:
        info = None
        note_place(visitor)
        notice(str(error), "error")
    if info:
        show_invitation(visitor, info)
    else:
        show_lobby(visitor)
