"""The bids that a run takes for the hours whose real-time bids have not closed.

Those are the day-ahead and the standing bids, in `provisional_bids`. A resource with none for such an hour repeats the
bid that it made for the last closed hour alone, if it made one.
"""

from collections.abc import Callable

import pandas as pd

from solvers.market.case import Unit

_BID = ["interval_start", "resource", "configuration", "product", "segment", "quantity_mw", "price"]


def units_once_closed(
    units: tuple[Unit, ...],
    final: pd.DataFrame,
    provisional: pd.DataFrame,
    hours: pd.DatetimeIndex,
    build: Callable[[pd.DataFrame, set[str]], tuple[Unit, ...]],
) -> Callable[[int], tuple[Unit, ...]] | None:
    """`units` have the `final` bids. `build` makes the units of some resources from other bids."""
    differing = pd.concat([final[_BID], provisional[_BID]]).drop_duplicates(keep=False)
    names = set(differing["resource"]) & {unit.name for unit in units}
    if not names:
        return None
    final, provisional = (bids.loc[bids["resource"].isin(names), _BID] for bids in (final, provisional))

    def once_closed(hour: int) -> tuple[Unit, ...]:
        last = hours[0] + pd.Timedelta(hours=hour)
        own = differing["resource"][differing["interval_start"] == last]
        repeated = final[(final["interval_start"] == last) & final["resource"].isin(own)].drop(columns="interval_start")
        repeated = pd.DataFrame({"interval_start": hours[hours > last]}).merge(repeated, how="cross")
        later = provisional[provisional["interval_start"] > last]
        known = [final[final["interval_start"] <= last], later, repeated[~_kinds(repeated).isin(_kinds(later))]]
        rebuilt = {unit.name: unit for unit in build(pd.concat(known), names)}
        return tuple(rebuilt.get(unit.name, unit) for unit in units)

    return once_closed


def _kinds(bids: pd.DataFrame) -> pd.MultiIndex:
    """A resource's greenhouse gas bid for an hour stands apart from its energy bid."""
    return pd.MultiIndex.from_arrays([bids["interval_start"], bids["resource"], bids["product"] == "ghg"])
