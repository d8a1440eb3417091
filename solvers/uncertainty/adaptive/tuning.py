"""The adaptive method's constants."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tuning:
    """Chosen on eight BAAs' day-ahead errors from March 2022 to February 2023. None depends on a BAA's size.

    `python -m benchmarks.sizing_tuning` tries each at other values.
    """

    mean_share: float = 0.3  # How far the centre moves from the regression to the hour's mean error.
    prior_factor: float = 1.0  # Multiplies the prior coefficient of each of the correction's predictors.
    prior_hours: float = 250.0  # What the priors are worth, in hours of samples.
    # The weights of the size's terms. Only their proportions count.
    recent_weight: float = 0.16
    scale_weight: float = 0.1
    level_weight: float = 0.48
    excess_demand_weight: float = 0.13
    change_weight: float = 0.08
    correction_weight: float = 0.05
    volatility_power: float = 0.23
    usual_shape_share: float = 0.5  # Of Student's t in the shape, beside the window's own.
    mosaic_share: float = 0.1  # At a steadiness of 0.
