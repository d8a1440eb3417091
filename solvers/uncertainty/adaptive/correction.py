"""The correction: the bias that the latest errors and the forecast's change foretell."""

from typing import Literal, NamedTuple

import numpy as np

from solvers.arrays import Floats
from solvers.uncertainty.adaptive.model import between
from solvers.uncertainty.adaptive.recent import Memory
from solvers.uncertainty.adaptive.tuning import Tuning
from solvers.uncertainty.adaptive.window import Window
from solvers.uncertainty.calibrated import HOURS

_HUBER_LIMIT = 2.5  # In mean absolute residuals.


class _Predictor(NamedTuple):
    """A recent mean of `series`, less the sample's own value of `less`."""

    series: Literal["error", "residual", "net_demand"]
    memory: Memory
    less: Literal["centre", "net_demand", "nothing"]
    prior: float  # Its coefficient, until the window shows otherwise.
    firmness: float = 1.0  # Multiplies the prior's worth.


_PREDICTORS = (
    _Predictor("error", Memory(4, 0.5), "centre", 0.15),
    _Predictor("error", Memory(15, 0.5), "centre", 0.15),
    _Predictor("residual", Memory(0.3, None), "nothing", 0.15),
    _Predictor("residual", Memory(1, 1), "nothing", 0.15),
    # Forecasts overdo a change in the weather. They vary about three times as much as errors, so their priors are firmer.
    _Predictor("net_demand", Memory(1, 0), "net_demand", -0.045, firmness=11),
    _Predictor("net_demand", Memory(4, 0), "net_demand", 0.135, firmness=11),
)


class Correction(NamedTuple):
    coefficients: Floats  # The trade date's, by hour and CORRECTION_TERMS.
    samples_mw: Floats  # Each sample's own, from the errors that were known when it was due.


def fit_correction(window: Window, tuning: Tuning) -> Correction:
    """One regression over all hours. What it corrects is the calibrated centre, pulled towards the hour's mean error."""
    recent, steady, pull = window.recent, window.steady, tuning.mean_share
    mean_error = window.hourly_means(window.errors_mw, 0.5)
    centre = between(steady.expected_mw, mean_error[window.hour], pull)
    residuals = window.errors_mw - centre
    series = {"error": window.errors_mw, "residual": residuals, "net_demand": window.net_demand_mw}
    own = {"centre": centre, "net_demand": window.net_demand_mw, "nothing": np.zeros_like(centre)}
    recalled = [recent.recall(series[predictor.series], predictor.memory) for predictor in _PREDICTORS]
    x = np.array(
        [
            recent.by_sample(trust) * (recent.by_sample(mean) - own[predictor.less])
            for predictor, (mean, trust) in zip(_PREDICTORS, recalled, strict=True)
        ]
    )
    # In units of the residuals' size at the time, so that quiet hours and seasons count as much as wild ones.
    lately, trust = map(recent.by_sample, recent.recall(np.abs(residuals), Memory(15, 3)))
    unit = np.sqrt(steady.scale_mw * (trust * lately + (1 - trust) * steady.scale_mw))
    unit += 1e-6 * window.mean(np.abs(window.net_demand_mw))  # Or errors that never vary would swamp the priors.
    coefficients = _robust_ridge(x / unit, residuals / unit, steady.weights, tuning)

    constant, slopes = np.zeros(HOURS), {name: np.zeros(HOURS) for name in own}
    for predictor, coefficient, (mean, trust) in zip(_PREDICTORS, coefficients, recalled, strict=True):
        constant += coefficient * trust[-1] * mean[-1]
        slopes[predictor.less] -= coefficient * trust[-1]
    # The pulled centre is (1 - pull) calibrated centre + pull mean error, and `kept` of it stays in the result.
    kept = 1 + slopes["centre"]
    by_hour = np.column_stack([constant + kept * pull * mean_error, kept * (1 - pull) - 1, slopes["net_demand"]])
    return Correction(by_hour, centre + coefficients @ x - steady.expected_mw)


def _robust_ridge(x: Floats, y: Floats, weights: Floats, tuning: Tuning) -> Floats:
    """Two steps of Huber's regression, from the priors and shrunk towards them. `x` has a row for each predictor."""
    prior = tuning.prior_factor * np.array([predictor.prior for predictor in _PREDICTORS])
    penalty = np.diag([tuning.prior_hours * predictor.firmness for predictor in _PREDICTORS])
    coefficients, unexplained = prior, y - prior @ x
    for _ in range(2):
        weighted = x * (weights / np.maximum(np.abs(y - coefficients @ x) / _HUBER_LIMIT, 1.0))
        coefficients = prior + np.linalg.solve(weighted @ x.T + penalty, weighted @ unexplained)
    return coefficients
