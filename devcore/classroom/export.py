"""A class as a sample zip, with a folder for each writer."""

import time

from devcore.classroom.codes import hashed
from devcore.classroom.records import ClassInfo
from devcore.classroom.teacher import Teacher
from devcore.data.sample_book import SYNTHETIC
from devcore.files.archives import zip_bytes
from devcore.files.picture import png_bytes


def zip_name(info: ClassInfo) -> str:
    """Without the code, which would let whoever gets the file join the class."""
    day = time.strftime("%Y-%m-%d", time.localtime(info.started))
    return f"{'synthetic-' * info.is_rehearsal}class-{info.alphabet.id}-{day}.zip"


def class_zip(teacher: Teacher) -> bytes:
    """The drawings that count, as `writer-<id>/<label>/<image>`."""
    info = teacher.info()
    # Writers of two classes must not be taken for one, and the zip must not give the code away.
    mark = hashed(info.code, repr(info.started))[:6]
    files = {"samples.json": b'{"layout": 2}\n'}
    for entry in teacher.counted():
        name = f"{SYNTHETIC}-{entry.id}.png" if entry.is_synthetic else f"{entry.id}.png"
        path = f"writer-{mark}-{entry.writer:03}/{info.alphabet.folder_of(entry.label)}/{name}"
        files[path] = png_bytes(entry.sketch.picture())
    return zip_bytes(files)
