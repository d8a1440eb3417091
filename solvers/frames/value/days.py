"""Valuing one resource day by day, and its positions as rows."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from flexramp.settings import Settings
from flexramp.tables.published import MARKET_RUN_MINUTES
from flexramp.tables.valuation import VALUE_SCHEDULES
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from solvers.arrays import Floats
from solvers.frames.rows import tidy
from solvers.frames.value import storage
from solvers.frames.value.inputs import DayInputs, LeftOutError, Row, RunInputs
from solvers.frames.value.markets import intervals_per_dispatch, positions_of
from solvers.market.backend import InfeasibleError
from solvers.market.linear import Linear
from solvers.value import strategies
from solvers.value.positions import Position, Positions
from solvers.value.search import Effort, Search

_STRATEGIES = {"perfect": strategies.perfect, "bids": strategies.as_bid, "previous-day": strategies.planned}
_PROGRAMS_KEPT = 16
_NOISE_MW = 1e-3


class Valuer:
    def __init__(self, settings: Settings) -> None:
        self._settings, self._programs = settings, dict[str, Positions]()
        self._effort = Effort(settings.value.gap_usd, settings.value.time_limit_seconds)

    def value(self, inputs: DayInputs) -> tuple[Row, pa.Table]:
        """The day's figures, and its schedules. Raises LeftOutError."""
        expected = [
            {
                product: prices.reshape(-1, intervals_per_dispatch(inputs.resource, run.name)).mean(axis=1)
                for product, prices in run.expected.items()
            }
            for run in inputs.runs
        ]
        try:
            positions = self._positions(inputs)
            search = Search(positions, self._effort)
            if storage.holds_charge(inputs, self._settings):
                # What it must hold is known only once the IFM has cleared.
                strategies.clear_day_ahead(search, positions.each[0], expected[0])
                cleared = search.values
                positions = positions_of(inputs, self._settings, storage.awards_of(positions.each[0], cleared))
                search = Search(positions, self._effort)
                search.hold_as(positions.each[0], cleared)
            _STRATEGIES[inputs.request["strategy"]](search, positions, expected)
        except InfeasibleError as error:
            raise LeftOutError("no schedule keeps all of its limits") from error
        except FlexrampError as error:
            raise LeftOutError(str(error)) from error
        blocks = [
            block
            for run, position in zip(inputs.runs, positions.each, strict=True)
            for block in _blocks(inputs, run, position, search.values, is_last=position is positions.each[-1])
        ]
        relaxed = sorted(
            {each.constraint for each in positions.program.relaxations(search.values) if each.value > _NOISE_MW}
        )
        figures = _figures(inputs, blocks) | {"relaxed": " ".join(relaxed) or None}
        return figures | {"shortfall_usd": round(search.shortfall_usd, 6)}, _schedules(inputs, blocks)

    def _positions(self, inputs: DayInputs) -> Positions:
        if inputs.shape_digest not in self._programs:
            if len(self._programs) >= _PROGRAMS_KEPT:
                self._programs.clear()
            self._programs[inputs.shape_digest] = positions_of(inputs, self._settings)
        return self._programs[inputs.shape_digest]


def _blocks(inputs: DayInputs, run: RunInputs, position: Position, values: Floats, is_last: bool) -> Iterator[Row]:
    """For each product, its columns of the schedules, by the run's own intervals."""
    together, hours = intervals_per_dispatch(inputs.resource, run.name), MARKET_RUN_MINUTES[run.name] / 60
    count, store = run.most_mw.size, position.f.case.units[0].storage
    midnight = np.datetime64(trade_calendar.day_start(inputs.day).replace(tzinfo=None), "us")
    starts = midnight + np.arange(count) * np.timedelta64(MARKET_RUN_MINUTES[run.name], "m")

    def solved(expression: Linear) -> Floats:
        return expression.value(values)[0].repeat(together)

    for product, award in position.awards.items():
        is_energy, unknown = product == "energy", np.full(count, np.nan)
        award_mw, traded_mw, prices = solved(award), solved(position.traded[product]), run.prices.get(product, unknown)
        charge = unknown
        if is_energy and store and position.f.state_of_charge:
            ends = np.r_[store.initial_mwh, position.f.state_of_charge.value(values)[0]]
            charge = np.interp(np.arange(1, count + 1), np.arange(ends.size) * together, ends)
        columns = {
            "award_mw": tidy(award_mw),
            "traded_mw": tidy(traded_mw),
            "price": prices,
            "revenue_usd": tidy(traded_mw * np.nan_to_num(prices) * hours),
            "cost_usd": tidy(solved(position.cost) * hours) if is_energy and is_last else np.zeros(count),
            "state_of_charge_mwh": tidy(charge),
        }
        kept = is_energy | (columns["award_mw"] != 0) | (columns["traded_mw"] != 0)
        labels = {"market_run": np.full(count, run.name), "interval_start": starts, "product": np.full(count, product)}
        yield {name: column[kept] for name, column in (labels | columns).items()}


def _figures(inputs: DayInputs, blocks: list[Row]) -> Row:
    revenue, cost = (
        round(sum(float(block[name].sum()) for block in blocks), 6) for name in ("revenue_usd", "cost_usd")
    )
    real = [block for block in blocks if (block["product"][:1] == "energy").any()][-1]
    mwh = real["award_mw"] * MARKET_RUN_MINUTES[inputs.runs[-1].name] / 60
    output, resource = round(float(mwh.clip(min=0).sum()), 6), inputs.resource
    usable = resource["max_soc_mwh"] - resource["min_soc_mwh"] if resource["resource_type"] == "storage" else 0.0
    priced = {f"{run.name}:{product}": prices for run in inputs.runs for product, prices in run.prices.items()}
    return {
        "revenue_usd": revenue,
        "cost_usd": cost,
        "profit_usd": round(revenue - cost, 6),
        "output_mwh": output,
        "charged_mwh": round(float((-mwh).clip(min=0).sum()), 6),
        "cycles": round(output / usable, 6) if usable else None,
        "priced_at": inputs.priced_at,
        "priced": " ".join(priced),
        "partly_priced": " ".join(name for name, prices in priced.items() if np.isnan(prices).any()) or None,
    }


def _schedules(inputs: DayInputs, blocks: list[Row]) -> pa.Table:
    columns = {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}
    order = np.lexsort([columns[name] for name in ("product", "interval_start", "market_run")])
    labels: dict[str, Any] = inputs.request | {"trade_date": inputs.day}
    arrays = [
        pa.array(columns[field.name][order], field.type, from_pandas=True)
        if field.name in columns
        else pa.repeat(pa.scalar(labels[field.name], field.type), order.size)
        for field in VALUE_SCHEDULES.arrow
    ]
    return pa.Table.from_arrays(arrays, schema=VALUE_SCHEDULES.arrow)
