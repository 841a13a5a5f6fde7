"""Marks by what a test needs. PyTorch is only for training: without it, its tests stand aside."""

import re
from importlib.util import find_spec

import pytest

HAS_TORCH = find_spec("torch") is not None


def imports_torch(path):
    source = path.read_text(encoding="utf-8") if path.suffix == ".py" else ""
    return re.search(r"^(import|from) torch\b", source, re.MULTILINE) is not None


def pytest_ignore_collect(collection_path):
    return True if not HAS_TORCH and imports_torch(collection_path) else None


@pytest.hookimpl(tryfirst=True)  # before `-m` selects
def pytest_collection_modifyitems(items):
    needing = set(filter(imports_torch, {item.path for item in items}))
    for item in items:
        if item.path in needing:
            item.add_marker("torch")
        if item.get_closest_marker("torch") or {"browser", "data"} & set(item.fixturenames):
            item.add_marker("slow")
        if not HAS_TORCH and item.get_closest_marker("torch"):
            item.add_marker(pytest.mark.skip(reason="needs PyTorch (the train extra)"))
