"""Arguments and options that several commands share."""

from pathlib import Path

import click

from devcore.alphabets import ALPHABETS, DEVANAGARI
from devcore.commands.inputs import collections_named
from devcore.methods import METHODS
from devcore.paths import SHIPPED_MODELS

files_argument = click.argument("files", metavar="FILE...", nargs=-1, required=True)
data_argument = click.argument(
    "data", nargs=-1, required=True, callback=lambda _context, _option, n: collections_named(n)
)
alphabet_option = click.option(
    "--alphabet",
    type=click.Choice(list(ALPHABETS)),
    default=DEVANAGARI.id,
    show_default=True,
    callback=lambda _context, _option, name: ALPHABETS[name],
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
    help="A folder or zip of your own models.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
