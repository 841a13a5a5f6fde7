import os
from functools import cache
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings
from threadpoolctl import threadpool_limits

from devcore import Recognizer
from devcore.cli import main

settings.register_profile("quick", max_examples=25, derandomize=True, deadline=None, database=None)
settings.load_profile("quick")
threadpool_limits(1)

STORED = Path(__file__).resolve().parent / "stored"
DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
_DEVANAGARI = [f"collections/{name}" for name in ("cmaterdb", "dhcd", "dongre", "nhcd")]
COLLECTIONS = {
    "devanagari": _DEVANAGARI,
    "arabic-indic": ["collections/adbase", "collections/angka"],
    "persian": ["more/hoda"],
    "latin": [f"more/{name}" for name in ("mnist", "pendigits", "digilets", "swiss")],
    "devanagari-characters": _DEVANAGARI,
}
NUMERALS = ["devanagari", "arabic-indic", "persian", "latin"]


def require(is_there, what):
    if not is_there:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


@cache
def shipped(alphabet="devanagari", *methods):
    return Recognizer.load(alphabet, methods=methods)


@pytest.fixture(scope="session")
def data():
    require(DATA.is_dir(), "the handwriting in ../shared/data")
    return DATA


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DEVCORE_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def devcore():
    def run(*arguments):
        return CliRunner().invoke(main, [str(each) for each in arguments], catch_exceptions=False)

    return run
