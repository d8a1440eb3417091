"""Tomorrow's imbalance reserve requirement, from a DataFrame of forecasts and actuals. The history is synthetic."""

import numpy as np
import pandas as pd

import flexramp

hours = pd.date_range("2026-03-01", "2026-06-18", freq="h", tz="America/Los_Angeles", inclusive="left")
forecast = 1000 + 200 * np.sin((hours.hour - 10) * np.pi / 12)
actual = forecast + np.random.default_rng(0).normal(0, 30, len(hours))

forecasts = pd.concat(
    pd.DataFrame({"interval_start": hours, "baa": "MINE", "run": run, "demand_mw": mw})
    for run, mw in (("dam", forecast), ("actual", actual))
)
results = flexramp.run("requirements", {"forecasts": forecasts}, "2026-06-17")

mine = results["requirements"].query("baa == 'MINE'")
print(mine.pivot(index="interval_start", columns="direction", values="requirement_mw").round(1))
