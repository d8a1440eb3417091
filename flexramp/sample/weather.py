"""Synthetic five-minute weather for one region, and forecasts of it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.signal import lfilter
from scipy.special import expit

from flexramp.vocabulary.trade_calendar import ZONE

Series = NDArray[np.float64]


def noise(rng: np.random.Generator, size: int, hours: float) -> Series:
    """Five-minute noise of unit variance, which forgets its past over about `hours`."""
    memory = np.exp(-1 / (12 * hours))
    values: Series = lfilter([np.sqrt(1 - memory**2)], [1, -memory], rng.standard_normal(size))
    return values


@dataclass(frozen=True)
class Weather:
    """Three drivers of unit variance. A forecast is the same weather with errors added to them."""

    heat: Series
    cloud: Series
    breeze: Series

    @classmethod
    def random(cls, rng: np.random.Generator, size: int) -> "Weather":
        def driver(slow_hours: float, fast_share: float) -> Series:
            slow = noise(rng, size + 24, slow_hours)
            return np.convolve(slow, np.full(25, 1 / 25), "valid") + fast_share * noise(rng, size, 1)

        return cls(driver(72, 0.02), driver(20, 0.2), driver(14, 0.1))

    def forecast(self, rng: np.random.Generator, error: float, hours: float) -> "Weather":
        size = self.heat.size
        return Weather(
            self.heat + 0.6 * error * noise(rng, size, hours),
            self.cloud + 1.2 * error * noise(rng, size, hours),
            self.breeze + 0.8 * error * noise(rng, size, hours),
        )


@dataclass(frozen=True)
class Clock:
    """Each output is a curved function of its driver, so the size of an error depends on the weather:
    demand is least sure in the heat, solar under broken cloud, and wind at half output."""

    summer: Series
    sun: Series
    usual_demand: Series
    afternoon: Series

    @classmethod
    def of(cls, starts: pd.DatetimeIndex) -> "Clock":
        local = starts.tz_convert(ZONE)
        hour = (local.hour + local.minute / 60).to_numpy()
        solar_hour = ((starts.hour + starts.minute / 60).to_numpy() - 8) % 24
        summer = np.cos(2 * np.pi * (local.day_of_year.to_numpy() - 185) / 365)
        latitude, declination = np.radians(35), np.radians(23.4) * summer
        height = np.sin(latitude) * np.sin(declination)
        height += np.cos(latitude) * np.cos(declination) * np.cos(np.pi * (solar_hour - 12) / 12)

        def bump(at: float, width: float) -> Series:
            return np.exp(-0.5 * (((hour - at + 12) % 24 - 12) / width) ** 2)

        usual = 0.55 + 0.1 * bump(8, 2) + 0.08 * bump(13, 3) + 0.2 * bump(19, 2.6)
        weekend = pd.Series(local.day_of_week >= 5).rolling(72, min_periods=1).mean().to_numpy()
        return cls(summer, np.tanh(2.2 * np.maximum(height, 0)), usual * (1 - 0.07 * weekend), bump(17, 4))

    def demand(self, weather: Weather) -> Series:
        cooling = np.logaddexp(0, 1.5 * self.summer + weather.heat)
        return self.usual_demand * (1 + 0.04 * weather.heat) + 0.07 * cooling * self.afternoon

    def solar(self, weather: Weather) -> Series:
        return 0.95 * self.sun * (1 - 0.75 * expit(1.6 * weather.cloud - 1.6 - 0.7 * self.summer))

    def wind(self, weather: Weather) -> Series:
        return 0.92 * expit(1.4 * weather.breeze - 0.9 + 0.3 * self.summer + 0.5 * self.afternoon)
