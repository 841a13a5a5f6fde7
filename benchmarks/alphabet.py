"""`devcore train --new-alphabet` on four scripts that no shipped model has seen."""

import tempfile
import zipfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.harness import DEVCORE
from benchmarks.measure import report, whole_process
from devcore import Recognition, Recognizer
from devcore.data.datasets import load_collections
from devcore.data.synthetic.outsiders import scribble_picture
from devcore.files.archives import zip_bytes
from devcore.model import Model, find_alphabet, load_model
from devcore.recognizer import judge_of
from devcore.studies.evaluation import evaluate_model

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
SCRIPTS = ("thai", "bengali", "gujarati", "telugu")
AIMS = {5: 93.0, 40: 97.5}  # the CNN's mean accuracy, by samples of each label


class Figures(NamedTuple):
    """In percent. All but the first are the CNN's."""

    right: dict[str, float]  # by method
    unsure: float
    sure_wrong: float
    scribbles_unsure: float


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for each, aim in AIMS.items():
            rows = []
            for script in SCRIPTS:
                source = DATA / "scripts" / f"{script}.zip"
                seconds = train(first_samples(source, each, folder), folder)
                rows.append(
                    row := measure(load_model(folder, find_alphabet("new", folder)), source)
                )
                report(f"{script}, {each} of each: CNN", row.right["cnn"], "%")
                report("  unsure", row.unsure, "%")
                report("  sure and wrong", row.sure_wrong, "%", most=3)
                report("  scribbles unsure", row.scribbles_unsure, "%", least=95)
                report("  training every method", seconds, "s", most=5 if each == 5 else None)
            for method in rows[0].right:
                mean = float(np.mean([row.right[method] for row in rows]))
                report(
                    f"mean, {each} of each: {method}",
                    mean,
                    "%",
                    least=aim if method == "cnn" else None,
                )
        seconds = train(first_samples(DATA / "more" / "hoda.zip", 400, folder), folder)
        report("training every method on 4,000 Persian digits", seconds, "s", most=60)


def first_samples(source: Path, each: int, folder: Path) -> Path:
    """A zip of each label's first training images, by their files' numbers."""
    by_label: dict[str, list[str]] = {}
    with zipfile.ZipFile(source) as archive:
        for name in sorted(archive.namelist(), key=lambda name: (len(name), name)):
            if name.startswith("train/") and not name.endswith("/"):
                by_label.setdefault(name.split("/")[1], []).append(name)
        files = {name: archive.read(name) for own in by_label.values() for name in own[:each]}
    (path := folder / f"{source.stem}-{each}.zip").write_bytes(zip_bytes(files))
    return path


def train(samples: Path, out: Path) -> float:
    """The seconds of the whole command, on one core."""
    command = [*DEVCORE, "train", str(samples), "--new-alphabet", "new", "--out", str(out)]
    return whole_process(command, one_core=True)[0]


def measure(model: Model, source: Path) -> Figures:
    (test,) = load_collections([source], model.alphabet, "test", judge=judge_of(model))
    reports = evaluate_model(model, [test])
    cnn, rng = reports["cnn"].scores[test.name], np.random.default_rng(2026)
    alone = Model(model.alphabet, {"cnn": model.methods["cnn"]}, model.records)
    answers = Recognizer(alone).recognize_many(scribble_picture(rng) for _ in range(200))
    return Figures(
        {method: 100 * each.accuracy for method, each in reports.items()},
        100 * cnn.unsure / cnn.count,
        100 * (cnn.sure_wrong or 0) / cnn.count,
        100 * float(np.mean([not (isinstance(a, Recognition) and a.sure) for a in answers])),
    )


if __name__ == "__main__":
    main()
