"""The sample's inputs to settlement. Only one e-tag changes what the markets clear."""

from datetime import date, timedelta

import pandas as pd

from flexramp.sample.resources import OWNERS
from flexramp.vocabulary import trade_calendar


def _energy(day: date) -> dict[str, pd.DataFrame]:
    hours = trade_calendar.intervals(day, 60)
    return {
        "baa_entities": pd.DataFrame({"baa": list(OWNERS), "entity_sc": list(OWNERS.values())}),
        "intertie_tags": pd.DataFrame(
            [
                {
                    "interval_start": hours[7],
                    "transmission_profile_mw": 200,
                },  # It covers the schedule, but not the RCU.
                {"interval_start": hours[15], "hasp_mw": 150, "tagged_before_hasp": False},
                *({"interval_start": hour, "transmission_profile_mw": 300} for hour in hours[18:20]),
            ]
        ).assign(resource="NORTH_IMPORT"),
    }


def _corrections(day: date) -> dict[str, pd.DataFrame]:
    return {
        "contingency_corrections": pd.DataFrame(
            [{"interval_start": f"{day} 14:40", "baa": "RIVER", "in_contingency": True}]
        ),
        "price_corrections": pd.DataFrame(
            [
                {
                    "market_run": "rtd",
                    "interval_start": f"{day} 18:05",
                    "node": "DAM",
                    "product": "fru",
                    "corrected_price": 6.5,
                }
            ]
        ),
    }


def _adequacy(day: date) -> dict[str, pd.DataFrame]:
    """BAY_COMBINED is shown by two LSEs, of which one is opted in. CITY_PEAKER's LSE elected alone."""
    showings = pd.DataFrame(
        [
            ("BAY_COMBINED", "COAST_RETAIL", "COAST_UTILITY", 450, 0),
            ("BAY_COMBINED", "CITY_CHOICE", "CITY_CHOICE", 200, 0),
            ("VALLEY_PEAKER", "CITY_CHOICE", "CITY_CHOICE", 200, 160),
            ("CITY_PEAKER", "COAST_RETAIL", "COAST_UTILITY", 120, 0),
        ],
        columns=["resource", "lse", "lse_sc", "generic_mw", "flex_mw"],
    )
    elections = pd.DataFrame(
        [
            ("BAY_COMBINED", "COAST_RETAIL", "lse"),
            ("BAY_COMBINED", "COAST_RETAIL", "resource"),
            ("VALLEY_PEAKER", "CITY_CHOICE", "lse"),
            ("VALLEY_PEAKER", "CITY_CHOICE", "resource"),
            ("CITY_PEAKER", "COAST_RETAIL", "lse"),
        ],
        columns=["resource", "lse", "submitted_by"],
    )
    return {
        "ra_showings": showings.assign(month=day.replace(day=1)),
        "daily_ra_capacities": pd.DataFrame([{"trade_date": day, "resource": "CITY_PEAKER", "daily_ra_mw": 100}]),
        "true_up_elections": elections.assign(election="opt_in", submitted_date=day - timedelta(30)),
    }


def _capacity(day: date) -> dict[str, pd.DataFrame]:
    hours = pd.DataFrame({"interval_start": trade_calendar.intervals(day, 60), "contract": "CAPE_TO_COAST"})
    ends = pd.DataFrame({"resource": ["CAPE_NUCLEAR", "COAST_LOAD"], "contract_mw": [250, -200]})
    return {
        "contract_self_schedules": hours.merge(ends, how="cross"),
        "subsystem_elections": pd.DataFrame(
            [{"sc": "HARBOR_ENERGY", "effective_date": day.replace(month=1, day=1), "load_following": True}]
        ),
    }


def _congestion(day: date) -> dict[str, pd.DataFrame]:
    """More rights into the harbor pocket than its lines carry, with counterflow, options and one at a tie."""
    rights = [
        ("CAPE_TO_LOAD", "COAST_UTILITY", "CAPE", "COAST_LAP", 500, "all", "obligation"),
        ("BAY_TO_PIER", "MERCHANT_ONE", "BAY", "PIER", 380, "peak", "obligation"),
        ("HARBOR_TO_CITY", "HARBOR_ENERGY", "HARBOR", "CITY", 20, "all", "obligation"),
        ("PIER_TO_VALLEY", "GREEN_POWER", "PIER", "VALLEY", 25, "all", "option"),
        ("NORTH_TO_DELTA", "TRADER", "NORTH_TIE", "DELTA", 100, "all", "option"),
    ]
    columns = ["crr", "sc", "source_node", "sink_node", "crr_mw", "time_of_use", "hedge_type"]
    return {"crrs": pd.DataFrame(rights, columns=columns).assign(first_date=day.replace(day=1))}


def tables(day: date) -> dict[str, pd.DataFrame]:
    topics = (
        _energy,
        _corrections,
        _capacity,
        _adequacy,
        _congestion,
    )
    return {name: rows for topic in topics for name, rows in topic(day).items()}
