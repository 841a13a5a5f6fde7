"""The shipped models and their measurements, loaded once and shared by all visitors."""

import threading
from functools import cache

from threadpoolctl import threadpool_limits

from devcore.alphabets import ALPHABETS, Alphabet
from devcore.model import Model, load_model
from devcore.paths import SHIPPED_MODELS
from devcore.recognizer import Recognizer
from devcore.studies.evaluation import Report, load_reports

_LOADING = threading.Lock()  # a whole class arrives at once, and must not load a model each


def served_alphabets() -> dict[str, Alphabet]:
    """The alphabets that every visitor has, by id."""
    return ALPHABETS


def shipped_model(alphabet: Alphabet) -> Model:
    with _LOADING:
        return _model(alphabet.id)


def shipped_recognizer(alphabet: Alphabet) -> Recognizer:
    return Recognizer(shipped_model(alphabet))


def shipped_reports(alphabet: Alphabet) -> dict[str, Report]:
    return _reports(alphabet.id)


@cache
def _use_one_blas_thread() -> None:
    """Visitors are the parallelism; BLAS threads would only fight them.

    threadpoolctl keeps its calling thread for good, and a visitor's thread holds their session.
    """
    thread = threading.Thread(target=threadpool_limits, args=[1])
    thread.start()
    thread.join()


@cache
def _model(alphabet_id: str) -> Model:
    _use_one_blas_thread()
    return load_model(SHIPPED_MODELS, ALPHABETS[alphabet_id])


@cache
def _reports(alphabet_id: str) -> dict[str, Report]:
    return load_reports(SHIPPED_MODELS / alphabet_id)
