"""`devcore classes`: the server's owner lists, downloads and deletes classes, with no browser."""

import time
import zipfile
from contextlib import closing
from pathlib import Path
from typing import Any

import click

from devcore.classroom.codes import tidy_code
from devcore.classroom.database import FILE_NAME, data_folder
from devcore.classroom.export import class_zip, zip_name
from devcore.classroom.store import ClassStore
from devcore.classroom.teacher import Teacher
from devcore.commands.options import json_option
from devcore.commands.terminal import note, to_json
from devcore.errors import DevcoreError
from devcore.files.writing import write_whole

_PATIENCE = 10  # seconds to wait for another program to stop reading the file


@click.command()
@click.argument("action", type=click.Choice(["list", "download", "delete"]), default="list")
@click.argument("code", required=False)
@click.option(
    "--data-dir",
    metavar="DIR",
    type=click.Path(path_type=Path, readable=False),
    help="Where classes are kept, as for `devcore app`. Default: your data folder.",
)
@click.option(
    "--out",
    "-o",
    metavar="FILE",
    type=click.Path(path_type=Path, dir_okay=False, readable=False),
    help="The zip to download to. Default: a new file in this folder.",
)
@click.option("--yes", "-y", is_flag=True, help="Delete without asking.")
@json_option
def classes(
    action: str, code: str | None, data_dir: Path | None, out: Path | None, yes: bool, as_json: bool
) -> None:
    """List, download or delete the classes on this machine.

    It needs no teacher's key, and the app may be running.

    \b
      devcore classes
      devcore classes download KX7M4P --out monday.zip
      devcore classes delete KX7M4P
    """
    if (action == "list") != (code is None):
        raise click.UsageError("Give a class's CODE after download or delete, and none after list.")
    folder = data_dir or data_folder()
    if not _has_classes(folder):  # opening it would make the file
        if code is not None or (data_dir and not data_dir.is_dir()):
            raise DevcoreError(f"There is no {FILE_NAME} in {folder}. Check --data-dir.")
        _list([], folder, as_json)
        return
    with closing(ClassStore(folder)) as store:
        if code is None:
            _list(store.every_class(), folder, as_json)
        elif action == "download":
            _download(_find(store, code), out)
        else:
            _delete(store, _find(store, code), is_confirmed=yes)


def _has_classes(folder: Path) -> bool:
    try:
        return (folder / FILE_NAME).exists()
    except OSError as error:
        raise DevcoreError(f"Cannot read {folder}: {error.strerror}.") from error


def _find(store: ClassStore, code: str) -> Teacher:
    for teacher in store.every_class():
        if teacher.info().code == tidy_code(code):
            return teacher
    raise DevcoreError(f"No class has the code {code}. `devcore classes` lists them.")


def _summary(teacher: Teacher) -> dict[str, Any]:
    info, people = teacher.info(), teacher.participants()
    return {
        "code": info.code,
        "started": time.strftime("%Y-%m-%d %H:%M", time.localtime(info.started)),
        "expires": time.strftime("%Y-%m-%d", time.localtime(info.expires)),
        "state": info.state,
        "people": len(people),
        "drawings": sum(each.drawings for each in people),
        "alphabet": info.alphabet.id,
        "rehearsal": info.is_rehearsal,
    }


def _list(teachers: list[Teacher], folder: Path, as_json: bool) -> None:
    rows = [_summary(teacher) for teacher in teachers]
    line = "{code:<8}{started:<18}{expires:<12}{state:<8}{people:>6}{drawings:>10}  {alphabet}"
    if as_json:
        print(to_json(rows))
    elif not rows:
        print(f"There are no classes in {folder}.")
    else:
        print(line.format_map({column: column for column in rows[0]}))
        for row in rows:
            print(line.format_map(row) + " (synthetic rehearsal)" * row["rehearsal"])


def _download(teacher: Teacher, out: Path | None) -> None:
    if not (count := len(teacher.counted())):
        raise DevcoreError("This class has no drawings to download. Hidden ones are left out.")
    if out is None:
        out = Path(zip_name(teacher.info()))
        if out.exists():
            raise DevcoreError(f"{out} is already there. Name a file with --out.")
    elif out.is_file() and out.stat().st_size and not zipfile.is_zipfile(out):
        raise DevcoreError(f"{out} is not a zip, and would be overwritten.")
    try:
        write_whole(out, class_zip(teacher))
    except OSError as error:
        raise DevcoreError(f"Cannot write {out}: {error.strerror}.") from error
    print(f"Wrote {out} (drawings: {count:,}).")


def _delete(store: ClassStore, teacher: Teacher, *, is_confirmed: bool) -> None:
    summary = _summary(teacher)
    if not is_confirmed:
        question = "Delete class {code} of {started} (drawings: {drawings:,}) for good?"
        click.confirm(question.format_map(summary), abort=True, err=True)
    teacher.delete_class()
    if not store.is_erased:
        note(f"Waiting for another program to stop reading {FILE_NAME}…")
    deadline = time.monotonic() + _PATIENCE
    while not store.is_erased:
        if time.monotonic() > deadline:
            raise DevcoreError(
                f"Class {summary['code']} is deleted, but its drawings are still on the disk. "
                "Close that program and run `devcore classes`, which will erase them."
            )
        time.sleep(0.1)
    print(f"Deleted class {summary['code']}.")
