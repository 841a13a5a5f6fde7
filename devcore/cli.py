"""The `devcore` command."""

import gc
import io
import os
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from devcore.errors import DevcoreError

_MODULES = {
    "recognize": "reading",
    "read": "reading",
    "train": "studies",
    "evaluate": "studies",
    "experiments": "studies",
    "classes": "classes",
}


class Commands(click.Group):
    """Imports a command only when it is called: importing SciPy is most of a short run."""

    def main(self, *args: Any, **kwargs: Any) -> Any:
        """On Windows, click would take `scan[1].png` for a pattern; see `commands/inputs.py`."""
        return super().main(*args, **kwargs, windows_expand_args=False)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*self.commands, *_MODULES]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return super().get_command(ctx, cmd_name)
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are too small to share
        gc.disable()  # importing makes many objects and no garbage
        try:
            return getattr(import_module(f"devcore.commands.{_MODULES[cmd_name]}"), cmd_name)
        finally:
            gc.freeze()
            gc.enable()

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except DevcoreError as error:
            raise click.ClickException(str(error)) from error
        except MemoryError as error:
            raise click.ClickException("Memory ran out.") from error


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="devcore")
def main() -> None:
    """Numeral Lab: read handwritten Devanagari, Arabic-Indic, Persian and Latin numerals."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a legacy code page has none of our digits
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


@main.command()
@click.option("--port", type=click.IntRange(1, 65535), default=8501, show_default=True)
@click.option(
    "--host",
    metavar="[ADDRESS]",
    is_flag=False,
    flag_value="0.0.0.0",
    default="127.0.0.1",
    help="Serve the local network too, on all addresses or on this one. Default: loopback only.",
)
@click.option(
    "--data-dir",
    metavar="DIR",
    type=click.Path(path_type=Path, resolve_path=True, readable=False),
    help="Where classes are kept. Default: your data folder.",
)
@click.option(
    "--models",
    metavar="DIR",
    type=click.Path(path_type=Path, resolve_path=True, readable=False),
    help="A folder or zip of your own alphabets, to offer to everyone beside the shipped ones.",
)
def app(port: int, host: str, data_dir: Path | None, models: Path | None) -> None:
    """Run the web app."""
    from devcore.serve import serve

    serve(host, port, data_dir, models)
