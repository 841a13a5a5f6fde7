"""What the Compare page's tabs share: names, saved experiments, and a question with its answer."""

from devcore.alphabets import Alphabet
from devcore.errors import ModelError
from devcore.paths import SHIPPED_MODELS
from devcore.studies.experiments import Experiment, load_experiments

_NAMES = {"cmaterdb": "CMATERdb", "adbase": "ADBase", "digilets": "DigiLeTs"} | {
    name: name.upper() for name in ("dhcd", "nhcd", "mnist", "hoda")
}


def collection_title(name: str) -> str:
    return _NAMES.get(name, name.capitalize())


def saved_experiments(alphabet: Alphabet) -> dict[str, Experiment]:
    """Empty where the file is missing or damaged; the tabs then say how to make it."""
    try:
        return load_experiments(SHIPPED_MODELS / alphabet.id)
    except ModelError:
        return {}


def finding(question: str, words: str, figure: str) -> str:
    halves = f"<div><h3>{question}</h3>{words}</div><div>{figure}</div>"
    return f'<section class="finding">{halves}</section>'
