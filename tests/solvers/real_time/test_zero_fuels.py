from datetime import date

import numpy as np
import pandas as pd

from flexramp.settings import Settings
from solvers.frames.real_time.forecasts import build_models


def test_a_pass_groups_history_takes_a_fuel_as_zero_only_for_the_baa_that_does_not_report_it():
    past, start = date(2026, 6, 1), pd.Timestamp("2026-06-01 17:00Z")
    each = pd.DataFrame({"market": "rtd", "baa": ["STRAY", "SUNNY"]})
    errors = each.assign(trade_date=past, interval_start=start, realised_start=start, hour_ending=11)
    frames = {
        "forecast_errors": errors.assign(
            demand_mw=900.0,
            demand_error_mw=5.0,
            wind_mw=80.0,
            wind_error_mw=2.0,
            solar_mw=np.nan,
            solar_error_mw=np.nan,
        ),
        "capacity_factors": each.assign(history_date=past, solar_factor=1.0, wind_factor=1.0),
        "requirement_status": each.assign(zero_fuels=["solar", None]),
        "requirement_thresholds": pd.DataFrame(),
    }
    history = build_models(frames, ["STRAY", "SUNNY"], date(2026, 6, 3), Settings().ramp, {}).histories["rtd"]
    np.testing.assert_array_equal(history.errors[:, 0, 0], [[5, 0, 2], [5, np.nan, 2]])
