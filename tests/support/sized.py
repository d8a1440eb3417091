"""A home whose requirements for one day rest on several things. Each BAA is a case.

PUBLISHED  The model of tests/support/published.py, whose histogram bound holds the downward requirement at 38 MW.
CAPPED     The same model raised by 20,000 MW, so that it gives 20,049.5 MW upward.
OWN        Our own model, fitted to hourly actuals.
ODD        Likewise, with a demand forecast that stands still for half of one past day.
"""

import pandas as pd

import flexramp
from flexramp.storage.home import Home
from tests.support.forecasts import history
from tests.support.published import forecast, models, together

DAY, MONDAY = "2026-06-16", "2026-06-15"
SETTINGS = '[reserve]\nmin_samples = 5\nsampling = "rolling"\nretention_days = 20\ngrid_step = 0.2375\nmethod = "{}"\n'


def sized_home(folder):
    opened, home = flexramp.open(folder), Home.open(folder)
    home.settings_file.write_text(SETTINGS.format("mosaic"))
    own, odd = (history(baa, "2026-05-25", DAY, ["dam", "actual"]) for baa in ("OWN", "ODD"))
    stuck = odd["interval_start"].between(pd.Timestamp("2026-06-12 08:00Z"), pd.Timestamp("2026-06-12 20:00Z"))
    odd.loc[stuck & (odd["run"] == "dam"), "demand_mw"] = 1100.0
    published = models(MONDAY, "PUBLISHED", histogram_low_mw=-38, histogram_high_mw=70)
    today = (forecast(DAY, baa) for baa in ("PUBLISHED", "CAPPED"))
    histories = {"forecasts": pd.concat([own, odd])}
    opened.ingest(together(published, models(DAY, "CAPPED", more_mw=20_000), histories, *today))
    opened.run("requirements", DAY)
    return home
