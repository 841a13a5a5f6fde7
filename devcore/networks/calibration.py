"""Making the CNN's confidence mean what it says, on validation data."""

import numpy as np
from scipy.optimize import minimize_scalar

from devcore.data.samples import Samples
from devcore.networks.convnet import probabilities

_UNSURE_SHARE = 0.012  # of real glyphs; the aim on new writers is 2% at most
_SURE_RANGE = (0.8, 0.9)  # below it, a shape that is taught as ambiguous could pass for sure


def calibrate(scores: np.ndarray, validation: Samples) -> dict[str, np.ndarray]:
    """The temperature with the least log loss, and the confidence that counts as sure."""
    weights = validation.weights()

    def log_loss(temperature: float) -> float:
        chances = probabilities(scores, temperature)[np.arange(len(scores)), validation.classes]
        return float(-weights @ np.log(chances + 1e-9))

    temperature = minimize_scalar(log_loss, bounds=(0.4, 4), method="bounded").x
    confidences = probabilities(scores, temperature).max(axis=1)
    threshold = np.quantile(confidences, _UNSURE_SHARE, weights=weights, method="inverted_cdf")
    return {
        "temperature": np.array(temperature),
        "threshold": np.array(np.clip(threshold, *_SURE_RANGE)),
    }
