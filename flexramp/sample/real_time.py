"""What happens to the sample on the demo date itself."""

from datetime import date

import pandas as pd

from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.terms import RUN_MINUTES


def tables(day: date) -> dict[str, pd.DataFrame]:
    hours, steps = (pd.DataFrame({"interval_start": trade_calendar.intervals(day, minutes)}) for minutes in (60, 5))
    # An evening outage of its only peaker makes DESERT fail the upward test.
    outage = [
        pd.DataFrame({"interval_start": trade_calendar.intervals(day, minutes)[19 * 60 // minutes : 22 * 60 // minutes]})
        .assign(resource="MESA_PEAKER", run=run, max_mw=0)
        for run, minutes in RUN_MINUTES.items()
        if run.startswith(("fmm", "rtd"))
    ]  # fmt: skip
    # PLAINS's wind is self-scheduled as it fails the downward test, which leaves only slow coal to hold its FRD.
    bids = [
        hours[17:21].assign(resource="CITY_PEAKER", product="energy", quantity_mw=150, price=75),
        hours[3:4].assign(resource="GUST_WIND", product="self_schedule", quantity_mw=500),
    ]
    # It offers no downward capacity for that hour, since an award would oblige it to bid in real time.
    no_offers = [
        hours[3:4].assign(resource="GUST_WIND", product=product, quantity_mw=0, price=0, market="dam")
        for product in ("ird", "rcd")
    ]
    quarters = pd.DataFrame({"interval_start": trade_calendar.intervals(day, 15)})
    overrides = [
        # More room than the intertie's one exporter can use, so it changes no result.
        quarters[40:48].assign(override_type="intertie_export_limit", element="NORTH_TIE", override_mw=220),
        # During that outage a derated line stands between DESERT's remaining ramp and its load.
        quarters[80:84].assign(override_type="flowgate_limit", element="DUNE_BASIN", override_mw=232),
    ]
    results = [
        hours[3:4].assign(baa="PLAINS", direction="down", passed=False),
        # DESERT is let off the capacity test for that hour, so that it still buys its ramp with the others.
        quarters[80:84].assign(baa="DESERT", direction="up", passed=True),
    ]
    return {
        "resource_forecasts": pd.concat(outage),
        "baa_contingencies": pd.DataFrame(
            [{"baa": "RIVER", "contingency_start": f"{day} 14:00", "contingency_end": f"{day} 14:30"}]
        ),
        "sufficiency_results": pd.concat(results),
        # For an hour of the night the operator has the area hold more IRU than its BAAs need together.
        "reserve_requirements": hours[2:3].assign(region="DAM_AREA", product="iru", requirement_mw=300),
        "transfer_tags": hours.assign(transfer="PLAINS_RIVER_BASE", schedule_mw=10),
        "overrides": pd.concat(overrides),
        "base_schedules": hours.assign(resource="CAPE_NUCLEAR", schedule_mw=600),
        "meter_readings": steps.assign(resource="CAPE_NUCLEAR", metered_mwh=49.9),
        "bids": pd.concat([pd.concat(bids).assign(market="rtm"), *no_offers]),
    }
