"""What a run tells the models of market quality and settlement."""

from datetime import date

import pyarrow as pa

from assets.day_ahead import bids
from flexramp.settings import Settings
from flexramp.tables.settlement import CHARGES, DETERMINANTS
from flexramp.vocabulary import trade_calendar

DEPLOYMENT = tuple(f"day_ahead.deployment_{key}" for key in ("scenarios", "factor_up", "factor_down"))
_OF_THE_MARKETS = ("network.host_baa", "real_time.long_start_minutes", "day_ahead.diversity_benefit", *DEPLOYMENT)


def parameters(settings: Settings, dates: list[date]) -> dict[str, pa.Table]:
    """A setting that the step does not declare is not among the columns, so a model that reads it fails."""
    charges = [
        {"trade_date": day, "charge": name, "in_force": charge.first_date <= day <= charge.last_date}
        | {field: getattr(charge, field) for field in ("code", "product", "direction", "balanced")}
        for day in dates
        for name, charge in CHARGES.items()
    ]
    names = [
        {"name": name, "term": known.term, "direction": known.direction, "minutes": known.minutes}
        for name, known in DETERMINANTS.items()
    ]
    return bids.parameters(settings, dates) | {
        "settlement_settings": pa.Table.from_pylist([settings.among("settlement", *_OF_THE_MARKETS)]),
        "days": pa.table({"trade_date": dates, "day_start": list(map(trade_calendar.day_start, dates))}),
        "charges": pa.Table.from_pylist(charges),
        "determinant_names": pa.Table.from_pylist(names),
    }
