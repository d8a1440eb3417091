"""What a run tells the models of market quality and settlement."""

from datetime import date

import pyarrow as pa

from assets.day_ahead import bids
from flexramp.settings import Settings
from flexramp.tables.settlement import CHARGES, DETERMINANTS
from flexramp.tables.settlement.participant import RESULTS, Result, input_of
from flexramp.tables.settlement.revenue import product_of
from flexramp.vocabulary import trade_calendar

DEPLOYMENT = tuple(f"day_ahead.deployment_{key}" for key in ("scenarios", "factor_up", "factor_down"))
REAL_TIME_SETTINGS = ("real_time.long_start_minutes", "real_time.ghg_baas", "real_time.rtd_lead_minutes")
_OF_THE_MARKETS = ("network.host_baa", *REAL_TIME_SETTINGS, "day_ahead.diversity_benefit", *DEPLOYMENT)
_NO_RESULT = Result("", "", "")


def parameters(settings: Settings, dates: list[date]) -> dict[str, pa.Table]:
    """A setting that the step does not declare is not among the columns, so a model that reads it fails."""
    charges = [
        {"trade_date": day, "charge": name, "in_force": charge.first_date <= day <= charge.last_date}
        | {field: getattr(charge, field) for field in ("code", "product", "direction", "balanced", "minutes")}
        | {"revenue_product": product_of(charge)}
        for day in dates
        for name, charge in CHARGES.items()
    ]
    names = [
        {"name": name, "term": known.term, "direction": known.direction, "minutes": known.minutes}
        | {"subject_kind": known.of, "has_attribute": bool(known.attribute), "is_flag": known.unit == "flag"}
        | {"input": input_of(known)}
        | RESULTS.get((known.term, known.direction), _NO_RESULT)._asdict()
        for name, known in DETERMINANTS.items()
    ]
    options = settings.among("settlement", *_OF_THE_MARKETS)
    if "ghg_baas" in options:  # An empty list has no type of its own.
        options["ghg_baas"] = pa.scalar(list(options["ghg_baas"]), pa.list_(pa.string()))
    return bids.parameters(settings, dates) | {
        "settlement_settings": pa.table({name: [value] for name, value in options.items()}),
        "days": pa.table({"trade_date": dates, "day_start": list(map(trade_calendar.day_start, dates))}),
        "charges": pa.Table.from_pylist(charges),
        "determinant_names": pa.Table.from_pylist(names),
    }
