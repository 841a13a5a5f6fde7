from contextlib import closing

import pytest

from devcore.alphabets import DEVANAGARI
from devcore.classroom.store import ClassStore
from tests.classroom.helpers import KEY


@pytest.fixture
def store(tmp_path):
    with closing(ClassStore(tmp_path)) as opened:
        yield opened


@pytest.fixture
def code(store):
    return store.start(KEY, DEVANAGARI).code


@pytest.fixture
def teacher(store, code):
    return store.teacher(code, KEY)
