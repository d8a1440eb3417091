"""The real-time results that the day-ahead market has no counterpart of."""

from datetime import date
from itertools import chain

import numpy as np
import pandas as pd

from flexramp.tables import real_time
from flexramp.tables.market_results import REAL_TIME
from solvers.arrays import Bools
from solvers.frames.market.references import Frames
from solvers.frames.market.results import Results, hub_factors
from solvers.frames.rows import down, tidy
from solvers.market.margins import marginal
from solvers.market.runs import Run
from solvers.network.system import Notice, sum_by
from solvers.real_time.binding import RAMP_INTERVAL, published, with_greenhouse_gas_inside
from solvers.real_time.blocks import energy_alone
from solvers.real_time.day import RAMP, Day
from solvers.real_time.rolling import Cleared, RealTime
from solvers.real_time.stranded import stranded_mw
from solvers.real_time.sufficiency import MINUTES_BEFORE
from solvers.uncertainty.mosaic import HISTOGRAM_SERIES, position

TABLES = REAL_TIME | {table.name: table for table in real_time.RESULTS if table is not real_time.METERS}


class HourResults(Results):
    def __init__(
        self, frames: Frames, market: Day, day: date, steps: pd.DatetimeIndex, hour: int, notices: list[Notice]
    ) -> None:
        super().__init__(TABLES, day, hub_factors(frames, market.hourly.system))
        self.market, self.steps, self.hour = market, steps, hour
        self.notices = notices  # For every run.
        self.labels = {
            "trade_date": np.datetime64(day),
            "interval_start": steps[12 * hour].tz_localize(None).to_numpy(),
        }
        self.groups: set[tuple[str, tuple[int, ...]]] = set()

    def as_published(self, run: Run) -> Run:
        inside = self.day >= self.market.settings.real_time.ghg_component_inside_from
        run = with_greenhouse_gas_inside(run) if inside else run
        return energy_alone(run) if run.name == "hasp" else published(run)

    def at_margin(self, run: Run) -> dict[str, Bools]:
        if run.name == "hasp":
            return super().at_margin(run)
        found = marginal(run.case, run.solution, RAMP_INTERVAL + 1)
        return {product: at[:, [RAMP_INTERVAL if product in RAMP.values() else 0]] for product, at in found.items()}

    def add_run(self, cleared: Cleared) -> None:
        run = cleared.run
        self.add(run, self.steps[cleared.step : cleared.step + (12 if run.name == "hasp" else 1) : 3])
        self.notify(self.notices)
        if run.name == "hasp":
            return
        detail = (
            "the host is in contingency, so {} has the advisory dispatch, awards and prices of the last RTD before it"
        )
        frozen = [run.case.system.baas[baa] for baa in run.case.unbalanced]
        self.notify(Notice("advisory_results", baa, detail.format(baa)) for baa in frozen)
        self._note_groups(cleared)
        self._ramp_requirements(cleared)
        self._base_transfer_prices(self.run)
        if run.name == "stuc":
            return
        self._surplus_curves(self.run)
        case, dispatch = run.case, run.solution.dispatch
        movement = np.diff(dispatch.energy_mw[:, :2]) * 5 / case.rules.minutes
        self.put(
            "forecasted_movement",
            baa=down(case.system.baas)[case.unit_baa],
            resource=down(list(case.unit_index)),
            movement_mw=tidy(movement),
        )
        for direction, need in case.uncertainty.items():
            awarded = max(dispatch.awards.get(need.product, np.zeros((1, 2)))[:, RAMP_INTERVAL].sum(), 0.0)
            stranded = stranded_mw(case, dispatch, direction, RAMP_INTERVAL)
            self.put(
                "stranded_ramp", product=need.product, awarded_mw=round(awarded, 6), stranded_mw=round(stranded, 6)
            )

    def _note_groups(self, cleared: Cleared) -> None:
        """The pass groups of the binding and first advisory intervals, as far as those lie in this hour."""
        case = cleared.run.case
        last = RAMP_INTERVAL if cleared.step % 12 + case.rules.minutes // 5 < 12 else 0
        for bought in chain(*cleared.procurements.values()):
            if bought.source == "group_model" and bought.interval <= last and not case.unbalanced:
                self.groups.add(("rtd" if cleared.run.name == "rtd" else "fmm", bought.members))

    def _ramp_requirements(self, cleared: Cleared) -> None:
        system, solution = self.run.case.system, self.run.solution
        for direction, need in self.run.case.uncertainty.items():
            distributed = sum_by(system.bus_baa, len(system.baas), need.distributed_mw[:, 0])
            shared = {
                baa: x for x in cleared.procurements[direction] if x.interval == RAMP_INTERVAL for baa in x.members
            }
            for baa, name in enumerate(system.baas):
                own = shared.get(baa)
                status = "passed" if need.pooled[baa, 0] else "failed"
                if own is None:
                    status = "contingency" if self.market.members[baa] else "not_a_member"
                self.put(
                    "ramp_requirements",
                    baa=name,
                    product=need.product,
                    status=status,
                    members="+".join(system.baas[member] for member in own.members) if own else name,
                    requirement_mw=round(own.mw, 6) if own else 0.0,
                    distributed_mw=round(distributed[baa], 6),
                    source=own.source if own else "none",
                    shadow_price=tidy(solution.prices[need.product].energy[np.argmax(system.bus_baa == baa), 0]),
                )

    def _surplus_curves(self, run: Run) -> None:
        """FRPDY-BRQ111A. A requirement that has no demand curve is one segment, at the shortfall's price."""
        system = run.case.system
        for need in run.case.uncertainty.values():
            in_zone = sum_by(system.bus_zone, len(system.zones), need.distributed_mw[:, :1])
            widths = need.surplus_mw[:, 0]
            widths = tidy(np.hstack([widths, in_zone - widths.sum(axis=1, keepdims=True)]))
            prices = np.hstack([need.surplus_prices[:, 0], np.full_like(in_zone, need.penalty.pricing)])
            for baa, name in enumerate(system.baas):
                zones = system.zone_baa == baa
                used = widths[zones] > 0
                self.put(
                    "ramp_surplus_curves",
                    where=used,
                    baa=name,
                    surplus_zone=down(system.zones)[zones],
                    product=need.product,
                    segment=used.any(axis=0).cumsum(),
                    width_mw=widths[zones],
                    price=tidy(prices[zones]),
                )

    def _base_transfer_prices(self, run: Run) -> None:
        """FRPDY-BRQ103: the exporting BAA's energy and greenhouse gas prices, and its intertie's limit."""
        system, price = run.case.system, run.solution.prices["energy"]
        for path, kind in zip(run.case.transfers, self.market.transfer_types, strict=True):
            if kind == "base":
                bus, congestion = np.argmax(system.bus_baa == path.from_baa), 0.0
                if path.intertie is not None:
                    by_node = price.congestion[:, :, 0].sum(axis=0)
                    congestion = (
                        by_node[len(system.locations) + path.intertie] - by_node[system.interties[path.intertie].bus]
                    )
                parts = {
                    "energy": price.energy[bus, 0],
                    "loss": 0.0,
                    "congestion": congestion,
                    "ghg": price.greenhouse_gas[bus, 0],
                }
                parts = {f"{name}_component": round(value, 6) + 0.0 for name, value in parts.items()}
                baa = system.baas[path.from_baa]
                self.put(
                    "prices",
                    node=path.name,
                    node_type="base_transfer",
                    baa=baa,
                    product="energy",
                    price=sum(parts.values()),
                    **parts,
                )

    def add_tests(self, real_time_market: RealTime) -> None:
        quarters = self.steps[12 * self.hour : 12 * self.hour + 12 : 3].tz_localize(None).to_numpy()
        for minutes in MINUTES_BEFORE:
            for direction, result in real_time_market.test(self.hour, minutes).items():
                names = (name for name in real_time.SUFFICIENCY_TESTS.names if name.endswith("_mw"))
                self.rows["sufficiency_tests"].add(
                    self.market.members[:, np.newaxis],
                    **self.labels | {"interval_start": quarters},
                    baa=down(self.market.hourly.system.baas),
                    direction=direction.value,
                    minutes_before=minutes,
                    passed=result.passed,
                    supplied=result.supplied,
                    uncertainty_source=result.uncertainty_source,
                    **{name: tidy(getattr(result.terms, name)) for name in names},
                )

    def add_group_models(self) -> None:
        """FRPRE-BRQ079 to 082."""
        models, hour_ending = self.market.models, int(self.market.hour_endings[self.hour])
        options = models.settings
        thresholds = [options.low_threshold_percentile, options.high_threshold_percentile]
        percentiles = np.union1d(options.sizing_grid, thresholds)
        on_grid = np.isin(percentiles, options.sizing_grid)[:, np.newaxis]
        for market, members in self.groups:
            model = models.group(market, members, hour_ending)
            assert model is not None
            for name in HISTOGRAM_SERIES:
                polynomials = model.polynomials["mosaic" if name == "net_demand" else name]
                a, b, c = np.where(
                    on_grid, polynomials.take(position(model.grid, percentiles), axis=0, mode="clip"), np.nan
                ).T
                self.rows["pass_group_models"].add(
                    **self.labels,
                    hour_ending=hour_ending,
                    market=market,
                    members="+".join(models.baas[member] for member in members),
                    series=name,
                    percentile=percentiles,
                    histogram_mw=model.histogram(name, percentiles),
                    a=a,
                    b=b,
                    c=c,
                )
