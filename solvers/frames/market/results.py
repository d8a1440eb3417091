"""A market run as rows of the result tables."""

import logging
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from flexramp.tables.schema import Table
from flexramp.vocabulary.trade_calendar import PACIFIC
from solvers.arrays import Bools, Floats
from solvers.audit.findings import TOLERANCE, Findings
from solvers.audit.market import audit_with_prices
from solvers.audit.opportunity import Loss
from solvers.frames.market.nodal import NodalRows
from solvers.frames.market.power_flows import add_power_flows
from solvers.frames.market.references import Frames
from solvers.frames.rows import Rows, down, tidy
from solvers.market.area import zone_procurement
from solvers.market.case import OFF
from solvers.market.effort import PHASES
from solvers.market.families.transmission import label
from solvers.market.margins import marginal
from solvers.market.runs import Run
from solvers.market.solution import Entry, Solution
from solvers.network.system import Notice, System, sum_by

log = logging.getLogger("flexramp")


def hub_factors(frames: Frames, system: System) -> Floats:
    factors = frames["imbalance_hubs"].set_index("bus")["factor"].reindex(system.grid.buses, fill_value=0.0).to_numpy()
    return factors * ~np.isin(np.arange(factors.size), system.dead_buses)


def warn(day: date, notices: Sequence[Notice]) -> None:
    """As the market runs, since a longer job ends with only its last stage's summary."""
    if notices:
        more = f", and {len(notices) - 1} more in marts.market_notices" if len(notices) > 1 else ""
        log.warning("%s: %s%s", day, notices[0].detail, more)


def _in_words(run: Run, start: pd.Timestamp) -> str:
    return f"{run.name} at {start.tz_convert(PACIFIC):%Y-%m-%d %H:%M}"


class Results:
    def __init__(self, tables: Mapping[str, Table], day: date, hub_factors: Floats) -> None:
        """`hub_factors` are each bus's default share of its BAA's imbalance hub."""
        self.tables, self.day, self.hub_factors = tables, day, hub_factors
        self.rows = {kind: Rows(table) for kind, table in tables.items()}
        self._audited: tuple[Solution, Findings, list[Loss]] | None = None

    def frames(self) -> dict[Table, pd.DataFrame]:
        return {self.tables[kind]: rows.frame() for kind, rows in self.rows.items()}

    def add(self, run: Run, starts: pd.DatetimeIndex, costs_before: Mapping[str, Floats] | None = None) -> None:
        """Publish the run's first intervals, as many as there are `starts`, and audit all of them.

        `costs_before` are start-up costs by resource that an earlier run has counted.
        """
        self.run = self.as_published(run)
        self.starts, self.kept = starts.tz_localize(None).to_numpy(), slice(len(starts))
        self._awards(self.at_margin(run))
        nodal = NodalRows(self.run, len(starts), self.hub_factors, self.put)
        nodal.prices()
        nodal.shift_factors()
        self._commitments(costs_before or {})
        self._network()
        add_power_flows(run, len(starts), self.put, _in_words(run, starts[0]))
        self._mitigation()
        self._search(run, starts[0])
        self._audit(run)
        if run.name in {"ifm", "stuc"}:
            self.notify(run.case.system.notices)

    def as_published(self, run: Run) -> Run:
        return run

    def at_margin(self, run: Run) -> dict[str, Bools]:
        return marginal(run.case, run.solution, len(self.starts))

    def notify(self, notices: Iterable[Notice]) -> None:
        for notice in notices:
            self.put("market_notices", 0, notice=notice.kind, element=notice.element, detail=notice.detail)

    def _search(self, run: Run, start: pd.Timestamp) -> None:
        solution, figures = run.solution, run.solution.statistics
        self.put(
            "market_runs",
            0,
            intervals=run.case.intervals,
            objective_usd=solution.objective,
            gap=solution.gap,
            timed_out=solution.timed_out,
            stopped_by=figures.stopped_by,
            bound_usd=solution.objective - figures.gap_usd,
            gap_usd=figures.gap_usd,
            constraints=figures.rows,
            variables=figures.columns,
            integer_variables=figures.integers,
            nonzeros=figures.nonzeros,
            rounds=figures.rounds,
            **{f"{phase}_seconds": round(run.seconds.get(phase, 0.0), 4) for phase in PHASES},
            total_seconds=round(sum(run.seconds.values()), 4),
        )
        when = _in_words(run, start)
        if solution.timed_out:
            log.warning(
                "%s reached its %s, and keeps its best solution: at most %.2f%% above the optimum",
                when,
                figures.stopped_by.replace("_", " "),
                100 * solution.gap,
            )
        elif figures.stopped_by == "day_gap":
            of_day = figures.gap_usd / (figures.bid_cost_usd + run.case.rules.earlier_bid_cost_usd)
            log.info(
                "%s stopped within $%s of the optimum: %.2f%% of its own bid cost, and %.3f%% of the day's",
                when,
                f"{figures.gap_usd:,.0f}",
                100 * solution.gap,
                100 * of_day,
            )

    def _audit(self, run: Run) -> None:
        publishes_ramp = run is not self.run and run.name != "hasp"
        published, count = self.run.solution.dispatch if publishes_ramp else None, len(self.starts)
        # A mitigation pass that changes no bid hands its solution on, and that needs no second audit.
        if self._audited is None or self._audited[0] is not run.solution:
            self._audited = run.solution, *audit_with_prices(run.case, run.solution, published)
        _, findings, losses = self._audited
        for loss in losses:
            self.put(
                "lost_opportunity", 0, resource=loss.resource, amount_usd=round(loss.amount_usd, 2), cause=loss.cause
            )
        for check, worst in findings.worst.items():
            # Advisory intervals have no rows, so what is found in them counts against the last that has.
            shown = np.r_[np.arange(count - 1), count - 1 + worst[count - 1 :].argmax()]
            passed = worst[shown] <= TOLERANCE
            element = np.where(passed, np.array(None), findings.culprit[check][shown])
            self.put(
                "market_audit", check_name=check, worst_violation=tidy(worst[shown]), passed=passed, element=element
            )

    def put(self, kind: str, at: Any = None, where: Any = True, **columns: Any) -> None:
        starts = self.starts if at is None else self.starts[at]
        self.rows[kind].add(
            where, trade_date=np.datetime64(self.day), market_run=self.run.name, interval_start=starts, **columns
        )

    def _entries(self, kind: str, entries: list[Entry], value: str, **extra: Any) -> None:
        constraint, element, interval, values = np.array(entries, object).reshape(-1, len(Entry._fields)).T
        kept = interval < len(self.starts)
        columns = extra | {value: tidy(values.astype(float))}
        self.put(
            kind,
            interval[kept].astype(int),
            constraint_name=constraint[kept],
            element=element[kept],
            **{name: column[kept] for name, column in columns.items()},
        )

    def _awards(self, at_margin: dict[str, Bools]) -> None:
        case, solution = self.run.case, self.run.solution
        awards = {"energy": solution.dispatch.energy_mw} | solution.dispatch.awards
        if "rcu" in awards:  # RUC's own: the rest are the IFM's.
            proxy = np.zeros_like(awards["rcu"])
            for entry in (entry for entry in solution.dispatch.relaxations if entry.constraint == "proxy_rcu"):
                proxy[case.unit_index[entry.element], entry.interval] = entry.value
            awards = {"rcu": np.maximum(awards["rcu"] - proxy, 0.0), "rcd": awards["rcd"], "proxy_rcu": proxy}
        labels = {"baa": down(case.system.baas)[case.unit_baa], "resource": down([unit.name for unit in case.units])}
        for product, mw in awards.items():
            price = solution.unit_prices.get(product, np.full_like(mw, np.nan))[:, self.kept]
            mw = tidy(mw[:, self.kept])
            where = True if product == "energy" else mw > 0
            self.put(
                "awards",
                where=where,
                **labels,
                product=product,
                award_mw=mw,
                price=tidy(price),
                marginal=at_margin.get(product, False),
            )

    def _commitments(self, costs_before: Mapping[str, Floats]) -> None:
        case, dispatch = self.run.case, self.run.solution.dispatch
        costs = {name: cost[:, self.kept] for name, cost in self.run.solution.costs.items()}
        mode, units = dispatch.mode[:, self.kept], case.units
        before = np.array([unit.initial.mode if unit.initial else mode[n, 0] for n, unit in enumerate(units)])[:, None]
        history = np.hstack([before, mode])

        def minutes(states: np.ndarray, field: str) -> Floats:
            already = np.array([getattr(unit.initial, field) if unit.initial else np.inf for unit in units])[:, None]
            now = np.arange(1, states.shape[1]) * case.rules.minutes
            began = np.where(states[:, 1:] != states[:, :-1], now - case.rules.minutes, -already)
            elapsed = now - np.maximum.accumulate(began, axis=1)
            return np.where(np.isinf(elapsed), np.nan, elapsed)

        counted = np.array([costs_before.get(unit.name, np.zeros(mode.shape[1])) for unit in units])
        self.put(
            "commitments",
            resource=down([unit.name for unit in units]),
            online=mode != OFF,
            configuration=np.array(
                [[(m != OFF and u.modes[m].name) or None for m in row] for u, row in zip(units, mode, strict=True)],
                object,
            ),
            output_mw=tidy(dispatch.energy_mw[:, self.kept]),
            state_of_charge_mwh=np.where(
                [[unit.storage is not None] for unit in units],
                tidy(dispatch.state_of_charge_mwh[:, self.kept]),
                np.nan,
            ),
            minutes_on_or_off=minutes(history != OFF, "minutes_on_or_off"),
            minutes_in_configuration=minutes(history, "minutes_in_mode"),
            start_up_cost_usd=tidy(costs.pop("start_up") - counted),
            min_load_cost_usd=tidy(costs.pop("min_load")),
            energy_cost_usd=tidy(costs.pop("energy", np.zeros(mode.shape))),
            capacity_cost_usd=tidy(sum(costs.values(), np.zeros(mode.shape))),
        )

    def _network(self) -> None:
        case, solution, system, kept = self.run.case, self.run.solution, self.run.case.system, self.kept
        dispatch, count = solution.dispatch, len(system.baas)
        flows = {
            (f"flow_{b.limit.scenario}", label(system, b.limit), b.interval): b.flow_mw for b in solution.binding_flows
        }
        paths = [
            (f"transfer_{s}", [path.name for path in case.transfers], mw) for s, mw in dispatch.transfers_mw.items()
        ]
        paths.append(("dc_line", [line.name for line in system.dc_lines], dispatch.dc_flows_mw))
        for constraint, elements, schedules in paths:
            for element, row in zip(elements, schedules[:, kept].tolist(), strict=True):
                flows |= {(constraint, element, t): mw for t, mw in enumerate(row)}
        flow_mw = tidy(np.array([flows.get(entry[:3], np.nan) for entry in solution.shadow_prices]))
        self._entries("shadow_prices", solution.shadow_prices, "shadow_price", flow_mw=flow_mw)
        self._entries(
            "relaxations", [entry for entry in dispatch.relaxations if entry.constraint != "proxy_rcu"], "relaxed_mw"
        )

        sent = dispatch.transfers_mw["base"][:, kept]
        ends = (np.array([getattr(path, end) for path in case.transfers], int) for end in ("from_baa", "to_baa"))
        exported, imported = (sum_by(baas, count, sent) for baas in ends)
        self.put(
            "baa_balances",
            baa=down(system.baas),
            scheduled_mw=tidy(sum_by(case.unit_baa, count, dispatch.energy_mw[:, kept])),
            price_taking_demand_mw=tidy(sum_by(system.bus_baa, count, case.demand_mw[:, kept])),
            losses_mw=tidy(dispatch.losses_mw[:, kept]),
            net_export_mw=tidy(exported - imported),
        )
        for scenario, mw in dispatch.transfers_mw.items():
            self.put(
                "transfer_schedules",
                scenario=scenario,
                transfer=down([x.name for x in case.transfers]),
                schedule_mw=tidy(mw[:, kept]),
            )
        self.put(
            "transfer_schedules",
            scenario="base",
            transfer=down([x.name for x in system.dc_lines]),
            schedule_mw=tidy(dispatch.dc_flows_mw[:, kept]),
        )
        for direction, need in case.uncertainty.items():
            bought = {name: tidy(mw[:, kept]) for name, mw in vars(zone_procurement(case, dispatch, direction)).items()}
            if need.product not in {"iru", "ird"}:
                bought |= dict.fromkeys(("own_requirement_mw", "held_transfer_mw", "for_area_mw"), np.full((), np.nan))
            self.put(
                "zone_procurement",
                baa=down(system.baas)[system.zone_baa],
                surplus_zone=down(system.zones),
                product=need.product,
                **bought,
            )

    def _mitigation(self) -> None:
        system = self.run.case.system
        for found in (found for found in self.run.assessments if found.binding.interval < len(self.starts)):
            tie = system.interties[found.tie.number].name if found.tie else None
            self.put(
                "path_assessments",
                found.binding.interval,
                scenario=found.binding.limit.scenario,
                element=f"{tie} {found.tie.side}" if found.tie else label(system, found.binding.limit),
                intertie=tie,
                competitive=found.competitive,
                counterflow_demand_mw=round(found.demand_mw, 6),
                residual_supply_mw=round(found.residual_supply_mw, 6),
                pivotal_suppliers=", ".join(found.pivotal),
            )
        for change in (change for change in self.run.mitigations if change.interval < len(self.starts)):
            prices = {name: round(value, 6) for name, value in vars(change).items() if name.endswith("_price")}
            self.put(
                "mitigated_bids",
                change.interval,
                resource=self.run.case.units[change.unit].name,
                product=change.product,
                **prices,
            )
