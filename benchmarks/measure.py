"""Timing, and the one way in which results are printed."""

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence

import numpy as np

from devcore.alphabets import DEVANAGARI
from devcore.data.synthetic.examples import example_picture
from devcore.files.picture import Picture

# A child inherits its parent's peak memory, so a small go-between starts the command.
_GO_BETWEEN = """
import json, os, resource, subprocess, sys, time
one_core, *command = sys.argv[1:]
if one_core == "True":
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
start = time.perf_counter()
subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
seconds, usage = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
print(json.dumps([seconds, usage.ru_maxrss / 1024]))
"""


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def whole_process(command: Sequence[str], *, one_core: bool = False) -> tuple[float, float]:
    """Seconds, and peak megabytes."""
    result = subprocess.check_output([sys.executable, "-c", _GO_BETWEEN, str(one_core), *command])
    seconds, megabytes = json.loads(result)
    return seconds, megabytes


def report(
    name: str, value: float, unit: str, *, most: float | None = None, least: float | None = None
) -> None:
    goal = ""
    if most is not None:
        goal = f"at most {most:g}: {'met' if value <= most else 'MISSED'}"
    if least is not None:
        goal = f"at least {least:g}: {'met' if value >= least else 'MISSED'}"
    print(f"{name:<58}{value:>9.{2 if value < 100 else 0}f} {unit:<9}{goal}", flush=True)


def synthetic_numerals(count: int) -> list[Picture]:
    rng = np.random.default_rng(0)
    return [Picture(example_picture(DEVANAGARI.labels[index % 10], rng)) for index in range(count)]
