"""`flexramp explain requirement`."""

from typing import Any

from flexramp.causes.requirements import BOUNDS
from flexramp.stages import staleness
from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.tables.sql import records
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.terms import MARKETS, RUN_MINUTES
from flexramp.vocabulary.trade_calendar import PACIFIC
from flexramp.vocabulary.words import pacific, some
from orchestration.cli.explain import instant
from orchestration.cli.explain_method import blended_model, method_terms
from orchestration.cli.stand_ins import STAND_IN, worked_out

_SIZED = """
    from marts.requirements left join marts.allocation_factors using (trade_date, market, baa, interval_start, direction)
    where trade_date = ? and market = ? and baa = ? and interval_start = ? order by direction desc
"""
_FORECAST = "from marts.requirement_forecasts where trade_date = ? and market = ? and baa = ? and interval_start = ?"


def explain_requirement(home: Home, market: str, baa: str, interval: str) -> list[str]:
    if market not in MARKETS:
        raise FlexrampError(f"--market must be one of {', '.join(MARKETS)}")
    start, own_run = instant(interval), MARKETS[market].forecast_run
    if start.timestamp() % (60 * RUN_MINUTES[own_run]):
        raise FlexrampError(f"--interval {interval!r} is not the start of a {RUN_MINUTES[own_run]}-minute interval")
    day = start.astimezone(PACIFIC).date()
    with catalog.connect(home) as connection:
        sized = records(connection, _SIZED, day, market, baa, start)
        forecasts = records(connection, _FORECAST, day, market, baa, start)
        stand_ins = records(connection, STAND_IN, day, market, baa, start.astimezone(PACIFIC).hour + 1)
        status = records(connection, "from marts.requirement_status where trade_date = ? and market = ?", day, market)
    if not sized or not forecasts:
        reasons = {row["baa"]: row["reason"] for row in status}
        cause = reasons.get(baa) or f"run `flexramp run requirements --date {day}`"
        if reasons and baa not in reasons:
            cause = f"that date has {some(reasons)}"
        raise FlexrampError(f"{baa} has no {market} requirement at {pacific(start)}: {cause}")
    forecast, product = forecasts[0], "imbalance reserve" if market == "dam" else "flexible ramp"
    lines = [
        f"{baa}'s {market.upper()} {product} requirement for {pacific(start)} rests on the {forecast['run']} forecast:",
        "  demand {demand_mw:,.1f} MW, solar {solar_mw:,.1f} MW and wind {wind_mw:,.1f} MW.".format(**forecast),
    ]
    if forecast["run"] != own_run:
        lines.append(f"  It stands in for the {own_run} forecast, which will replace it once that is ingested.")
    published = {row["direction"]: row for row in stand_ins}
    model = blended_model(home, day, market, baa, forecast["hour_ending"])
    for row in sized:
        lines += _direction(row)
        if row["model_source"] == "published" and row["direction"] in published:
            lines += worked_out(published[row["direction"]], forecast)
        elif model:
            lines += method_terms(model, row, forecast)
    return lines + [f"Warning: {note}" for note in staleness.notes(home, ["requirements"], [day])]


def _direction(row: dict[str, Any]) -> list[str]:
    cause = "as the model gives it"
    if row["bound_by"] != "none":
        cause = f"set by {BOUNDS[row['bound_by']]}; the model gives {row['unbounded_mw']:,.1f} MW"
    lines = [f"{row['direction'].capitalize()}: {row['requirement_mw']:,.1f} MW, {cause}."]
    if row["demand_factor"] is not None:
        shares = "  {demand_factor:.1%} falls on demand, {solar_factor:.1%} on solar and {wind_factor:.1%} on wind."
        lines.append(shares.format(**row))
    return lines
