"""How results and progress look in a terminal."""

import json
import sys
from typing import Any

from devcore.progress import Progress
from devcore.recognizer import Recognition
from devcore.studies.evaluation import Report


class ProgressBars(Progress):
    """A bar per stage on standard error; in a log, a line now and then."""

    def __init__(self) -> None:
        self._stage = ""
        self._bar: Any = None

    def update(self, stage: str, done: int, total: int, loss: float | None = None) -> None:
        from tqdm import tqdm  # slow to import, and short commands never show a bar

        if stage != self._stage:
            self.close()
            interval = 0.2 if sys.stderr.isatty() else 30
            self._stage = stage
            self._bar = tqdm(desc=stage, total=total, leave=False, delay=0.5, mininterval=interval)
        if loss is not None:
            self._bar.set_postfix_str(f"loss {loss:.3f}", refresh=False)
        self._bar.update(done - self._bar.n)
        if done == total:
            self.close()

    def note(self, message: str) -> None:
        self.close()
        note(message)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
        self._stage, self._bar = "", None


def to_json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def note(message: str) -> None:
    print(message, file=sys.stderr)


def recognition_json(file: str, result: Recognition, other: Recognition | None) -> dict[str, Any]:
    return {
        "file": file,
        "label": result.label,
        "value": result.value,
        "confidence": _rounded(result.confidence),
        "sure": result.sure,
        "methods": {
            method_id: {"label": verdict.label, "confidence": _rounded(verdict.confidence)}
            for method_id, verdict in result.verdicts.items()
        },
        "other_alphabet": other
        and {
            "alphabet": other.alphabet,
            "label": other.label,
            "value": other.value,
            "confidence": _rounded(other.confidence),
        },
    }


def recognition_text(file: str, result: Recognition, other: Recognition | None) -> str:
    lines = [f"{file}: {_answer(result)}{_percent(result.confidence)}"]
    if result.doubt:
        lines[0] += f"  Not sure. {result.doubt}"
    if other:
        lines[0] += f"  With --alphabet {other.alphabet} it reads as {_answer(other)}."
    if len(result.verdicts) > 1:
        lines += [
            f"  {method_id:<18} {verdict.label or 'no rule fits'}{_percent(verdict.confidence)}"
            for method_id, verdict in result.verdicts.items()
        ]
    return "\n".join(lines)


def reports_text(reports: dict[str, Report]) -> str:
    lines = [
        f"{'method':<19}{'collection':<24}{'images':>7}{'correct':>9}  "
        f"{'95% interval':<15}{'unsure':>7}{'sure and wrong':>16}"
    ]
    for method_id, report in reports.items():
        for name, score in report.scores.items():
            interval = "{:.1%}-{:.1%}".format(*score.interval)
            lines.append(
                f"{method_id:<19}{name:<24}{score.count:>7}{score.accuracy:>9.2%}  "
                f"{interval:<15}{score.unsure / score.count:>7.1%}"
                + ("" if score.sure_wrong is None else f"{score.sure_wrong / score.count:>16.2%}")
            )
        if len(report.scores) > 1:
            lines.append(f"{method_id:<19}{'mean':<31}{report.accuracy:>9.2%}")
    return "\n".join(lines)


def _answer(result: Recognition) -> str:
    meaning = ", ".join(str(part) for part in (result.value, result.name) if part is not None)
    return f"{result.label} ({meaning})" if result.label else "no answer"


def _rounded(confidence: float | None) -> float | None:
    return None if confidence is None else round(confidence, 4)


def _percent(confidence: float | None) -> str:
    return "" if confidence is None else f"  {confidence:.1%}"
