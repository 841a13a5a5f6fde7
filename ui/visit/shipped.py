"""The models that every visitor has, shipped or from `--models`, loaded once and shared."""

import os
import threading
from contextlib import suppress
from functools import cache
from pathlib import Path

from threadpoolctl import threadpool_limits

from devcore.alphabets import ALPHABETS, Alphabet
from devcore.errors import ModelError
from devcore.model import Model, alphabet_folder, alphabets_in, load_model
from devcore.paths import OWN_MODELS, SHIPPED_MODELS
from devcore.recognizer import Recognizer
from devcore.studies.evaluation import Report, load_reports

_LOADING = threading.Lock()  # a whole class arrives at once, and must not load a model each


def served_alphabets() -> dict[str, Alphabet]:
    """The alphabets that every visitor has, by id."""
    return _alphabets(os.environ.get(OWN_MODELS))


def shipped_model(alphabet: Alphabet) -> Model:
    with _LOADING:
        return _model(_source(alphabet), alphabet)


def shipped_recognizer(alphabet: Alphabet) -> Recognizer:
    return Recognizer(shipped_model(alphabet))


def shipped_reports(alphabet: Alphabet) -> dict[str, Report]:
    """Empty for a user's alphabet that `devcore evaluate --save` has not measured."""
    return _reports(_source(alphabet), alphabet)


def _source(alphabet: Alphabet) -> Path:
    return Path(os.environ[OWN_MODELS]) if alphabet.is_own else SHIPPED_MODELS


@cache
def _alphabets(own_models: str | None) -> dict[str, Alphabet]:
    found = alphabets_in(own_models) if own_models else []
    return ALPHABETS | {alphabet.id: alphabet for alphabet in found if alphabet.is_own}


@cache
def _use_one_blas_thread() -> None:
    """Visitors are the parallelism; BLAS threads would only fight them.

    threadpoolctl keeps its calling thread for good, and a visitor's thread holds their session.
    """
    thread = threading.Thread(target=threadpool_limits, args=[1])
    thread.start()
    thread.join()


@cache
def _model(source: Path, alphabet: Alphabet) -> Model:
    _use_one_blas_thread()
    return load_model(source, alphabet)


@cache
def _reports(source: Path, alphabet: Alphabet) -> dict[str, Report]:
    if not alphabet.is_own:
        return load_reports(source / alphabet.id)
    with suppress(ModelError):
        return load_reports(alphabet_folder(source, alphabet))
    return {}
