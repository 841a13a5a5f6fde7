"""What an experiment found, and `experiments.json`, which keeps it."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

import numpy as np
from scipy.special import stdtrit

from devcore.errors import ModelError
from devcore.files.writing import json_bytes, write_whole
from devcore.model import saved_checksums

EXPERIMENTS = "experiments.json"
# The rotation experiment measures these saved methods; every other one trains its own.
MEASURED_METHODS = ("terminals", "cnn")


@dataclass(frozen=True)
class Experiment:
    conditions: list[str]
    accuracies: dict[str, list[list[float]]]  # contender -> run -> condition
    test_samples: int
    train_samples: list[int] = field(default_factory=list)  # by condition, where it varies
    collection: str = ""  # where only one was used

    @property
    def runs(self) -> int:
        return len(next(iter(self.accuracies.values())))

    def mean(self, contender: str) -> np.ndarray:
        return np.mean(self.accuracies[contender], axis=0)

    def advantage(self, contender: str, other: str) -> tuple[np.ndarray, np.ndarray]:
        """For each condition, the mean paired difference and half its 95% interval over runs."""
        gains = np.subtract(self.accuracies[contender], self.accuracies[other])
        spread = gains.std(axis=0, ddof=1) / np.sqrt(len(gains))
        return gains.mean(axis=0), stdtrit(len(gains) - 1, 0.975) * spread


def save_experiments(experiments: dict[str, Experiment], folder: Path) -> None:
    content = {
        "format": 1,
        "weights": _weights(folder),
        "experiments": {name: asdict(each) for name, each in experiments.items()},
    }
    try:
        write_whole(folder / EXPERIMENTS, json_bytes(content))
    except OSError as error:
        raise ModelError(f"{folder / EXPERIMENTS} cannot be written: {error.strerror}.") from error


def load_experiments(folder: Path) -> dict[str, Experiment]:
    """The saved experiments, without one that measured other weights than the folder now holds."""
    experiments, weights = _read(folder)
    if weights not in (None, _weights(folder)):
        experiments.pop("rotation", None)
    return experiments


def is_current(folder: Path) -> bool:
    """Whether the folder holds experiments that were run with its present weights."""
    try:
        return _read(folder)[1] == _weights(folder)
    except ModelError:
        return False


def _read(folder: Path) -> tuple[dict[str, Experiment], object]:
    """The experiments, and the checksums of the weights; older files do not name those."""
    path = folder / EXPERIMENTS
    try:
        content = json.loads(path.read_bytes())
        experiments = {name: Experiment(**each) for name, each in content["experiments"].items()}
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise ModelError(f"{path} is missing or damaged. Run `devcore experiments`.") from error
    return experiments, content.get("weights")


def _weights(folder: Path) -> dict[str, str | None]:
    checksums = saved_checksums(folder) or {}
    return {method_id: checksums.get(method_id) for method_id in MEASURED_METHODS}
