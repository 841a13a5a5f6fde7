"""Arguments and options that several commands share."""

from pathlib import Path

import click

from devcore.alphabets import ALPHABETS, DEVANAGARI, Alphabet
from devcore.commands.inputs import collections_named
from devcore.errors import DevcoreError, ModelError
from devcore.methods import METHODS
from devcore.model import find_alphabet
from devcore.paths import SHIPPED_MODELS


def _alphabet_named(context: click.Context, _option: click.Parameter, name: str) -> Alphabet:
    """--models and --out are eager, so they are known by now."""
    try:
        return find_alphabet(name, context.params.get("models") or context.params["out"])
    except DevcoreError as error:
        if isinstance(error, ModelError) and "models" in context.params:
            raise
        raise click.BadParameter(str(error)) from error


files_argument = click.argument("files", metavar="FILE...", nargs=-1, required=True)
data_argument = click.argument(
    "data", nargs=-1, required=True, callback=lambda _context, _option, n: collections_named(n)
)
alphabet_option = click.option(
    "--alphabet",
    metavar="NAME",
    default=DEVANAGARI.id,
    show_default=True,
    callback=_alphabet_named,
    help=f"{', '.join(ALPHABETS)}, or one of your own.",
)
methods_option = click.option(
    "--method",
    "methods",
    type=click.Choice(list(METHODS)),
    multiple=True,
    help="Repeat for several; default: all.",
)
models_option = click.option(
    "--models",
    metavar="DIR",
    type=click.Path(path_type=Path),
    default=SHIPPED_MODELS,
    is_eager=True,
    help="A folder or zip of your own models.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
