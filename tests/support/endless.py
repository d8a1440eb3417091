"""A day-ahead market whose search goes on for hours."""

import numpy as np
import pandas as pd

from assets.day_ahead.bids import BIDS
from assets.requirements.evaluation import EVALUATION
from assets.requirements.models import MODELS
from assets.requirements.samples import SAMPLES
from tests.support import run_steps
from tests.support.two_buses import ingest_two_buses

DAY = "2025-06-01"
SETTINGS = "[day_ahead]\ngap = 0.0\ntime_limit_seconds = 36000\n"


def ingest_endless_market(home):
    """Forty units that are either off or full must add up to the demand, which takes trying their subsets."""
    home.settings_file.write_text(SETTINGS)
    names, sizes = [f"U{n}" for n in range(40)], np.random.default_rng(0).uniform(5, 15, 40).round(6)
    units = pd.DataFrame({"resource": names, "resource_type": "thermal", "sc": "ONE", "node": "B"})
    bids = pd.DataFrame({"resource": names, "product": "energy", "quantity_mw": sizes, "price": 20})
    ingest_two_buses(home, DAY, resources=units.assign(pmin_mw=sizes, pmax_mw=sizes), standing_bids=bids)
    run_steps(home, [SAMPLES, MODELS, EVALUATION, BIDS], DAY)  # So that a run comes straight to the market.
