"""What to say of requirements that rest on published models."""

from datetime import date
from typing import Any

from duckdb import DuckDBPyConnection

from flexramp.causes.mosaic import mosaic_terms
from flexramp.tables.sql import records
from flexramp.vocabulary.words import some, spans

STAND_IN = "from marts.stand_in_models where trade_date = ? and market = ? and baa = ? and hour_ending = ?"
_IN_USE = """
    with used as (
        select distinct trade_date, market, baa, hour(timezone('America/Los_Angeles', interval_start)) + 1 as hour_ending
        from marts.requirements where trade_date between $1 and $2 and model_source = 'published'
    )
    select
        market, baa,
        list(distinct model_date) filter (model_date < trade_date) as earlier,
        bool_or(if(direction = 'up', histogram_high_mw, histogram_low_mw) is null) as lacks_bounds,
        bool_or(min_mw is null or max_mw is null) as lacks_thresholds
    from marts.stand_in_models semi join used using (trade_date, market, baa, hour_ending)
    where trade_date between $1 and $2 group by all order by all
"""


def stand_in_notes(connection: DuckDBPyConnection, first: date, last: date) -> list[str]:
    rows = records(connection, _IN_USE, first, last)

    def whose(fact: str) -> str:
        return some(f"{row['market']} {row['baa']}" for row in rows if row[fact])

    notes = [f"Published models stand in for ours, at your own forecasts: {whose('baa')}."] if rows else []
    if names := whose("earlier"):
        dates = spans(day for row in rows for day in row["earlier"] or ())
        notes.append(
            f"The trade date's published models are incomplete for {names}, so those of {dates} are used instead."
        )
    if names := whose("lacks_bounds"):
        notes.append(
            f"No histogram bounds are published for {names}, so none is applied. The ISO's requirement may be lower."
        )
    if names := whose("lacks_thresholds"):
        notes.append(f"No minimum or maximum threshold is published for {names}, so this home's settings apply.")
    return notes


def worked_out(model: dict[str, Any], forecast: dict[str, Any]) -> list[str]:
    """The terms of one direction of a row of stand_in_models, so that they can be added up by hand."""
    demand, solar, wind, diversity, term, error = mosaic_terms(model, forecast)
    stands_in = "" if model["model_date"] == model["trade_date"] else ", as the trade date's model is incomplete"
    return [
        f"  It rests on the model published for {model['model_date']}{stands_in}.",
        f"  Its polynomials give errors of {demand:,.1f} MW for demand, {solar:,.1f} for solar and {wind:,.1f} for wind.",
        f"  Demand less solar and wind, plus {diversity:,.1f} MW from the histograms, is a mosaic term of {term:,.1f} MW,",
        f"  at which the mosaic polynomial gives a net demand error of {error:,.1f} MW.",
    ]
