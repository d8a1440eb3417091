"""A resource's day: its award in each market run, its meter and its state of charge."""

from datetime import timedelta

from portal import charts
from portal.charts import Figure, Trace
from portal.marts import Marts, Row
from portal.pages.choices import minutes
from portal.pages.shapes import HOVER, steps

RUN_COLOURS = {"ifm": charts.ORANGE, "ruc": charts.PURPLE, "fmm": charts.TEAL, "rtd": charts.BLUE}
COLUMNS = ("market_run", "product", "interval_start", "award_mw", "price_usd_per_mwh", "state_of_charge_mwh")
# An award of nothing may have no row, so the balances say which intervals were run.
_CLEARED = """
    with own as (from marts.awards where resource = $resource and list_contains($runs, market_run))
    select market_run, product, interval_start, coalesce(award_mw, 0) as award_mw, price as price_usd_per_mwh
    from (select distinct market_run, product, baa from own)
    join marts.baa_balances using (market_run, baa)
    left join own using (market_run, product, interval_start)
    order by list_position($runs, market_run), product, interval_start
"""
_REPORTED = """
    select market_run, product, interval_start, award_mw, null as price_usd_per_mwh from marts.reported_awards
    where resource = $resource and product <> 'movement'
    order by list_position($runs, market_run), product, interval_start
"""
_CHARGE = """
    select market_run, interval_start, state_of_charge_mwh from marts.commitments
    where resource = $resource and market_run in ('ifm', 'fmm', 'rtd') and state_of_charge_mwh is not null
    order by interval_start
"""
_METER = """
    select interval_start, 12 * metered_mwh::double as mw from marts.meter_readings
    where resource = $resource order by interval_start
"""
_BASE = "select interval_start, schedule_mw from marts.base_schedules where resource = $resource order by 1"


class Schedule:
    """From our own markets or, on a date when they did not clear, from the awards that were ingested."""

    def __init__(self, marts: Marts, resource: Row) -> None:
        self._marts, self._resource = marts, resource
        self._asked = {"resource": resource["resource"], "runs": list(RUN_COLOURS)}
        self.awards = marts.rows(_CLEARED, **self._asked)
        self.is_reported = not self.awards
        if self.is_reported:
            self.awards = marts.rows(_REPORTED, **self._asked)
        self.charge = marts.rows(_CHARGE, **self._asked) if resource["resource_type"] == "storage" else []
        self.meter = marts.rows(_METER, **self._asked)

    @property
    def products(self) -> set[str]:
        """Energy, and those of which it holds any."""
        held = {row["product"] for row in self.awards if row["award_mw"]}
        return held | {"energy"} if self.awards or self.meter or self.charge else held

    def rows(self) -> list[Row]:
        """Every award, with the charge beside energy's."""
        charge = {(row["market_run"], "energy", row["interval_start"]): row[COLUMNS[-1]] for row in self.charge}
        return [
            row | {COLUMNS[-1]: charge.get((row["market_run"], row["product"], row["interval_start"]))}
            for row in self.awards
        ]

    def figures(self, product: str) -> dict[str, Figure]:
        by_run = _by_run([row for row in self.awards if row["product"] == product])
        lines = [_steps(run, rows, "award_mw") for run, rows in by_run.items()]
        if product == "energy":
            lines += self._beside_energy()
        figures = {"awards": charts.figure(lines, y="Award (MW)", height=280, showlegend=True, **HOVER)}
        if self.charge:
            figures["charge"] = self._charge_figure()
        if by_run and not self.is_reported:
            prices = [_steps(run, rows, "price_usd_per_mwh") for run, rows in by_run.items()]
            figures["prices"] = charts.figure(prices, y="Price ($/MWh)", height=240, showlegend=True, **HOVER)
        return figures

    def _beside_energy(self) -> list[Trace]:
        lines = []
        if base := self._marts.rows(_BASE, **self._asked):
            marker = {"color": charts.GREY, "symbol": "diamond"}
            lines.append(
                charts.trace(base, "interval_start", "schedule_mw", "Base schedule", mode="markers", marker=marker)
            )
        if self.meter:
            lines.append(steps(self.meter, "mw", "Meter", 5, {"color": charts.RED, "dash": "dot", "width": 1.2}))
        return lines

    def _charge_figure(self) -> Figure:
        """A charge is that at its interval's end, and is drawn there."""
        lines = []
        for run, rows in _by_run(self.charge).items():
            ends = [row | {"end": row["interval_start"] + timedelta(minutes=minutes(run))} for row in rows]
            lines.append(charts.trace(ends, "end", "state_of_charge_mwh", run.upper(), line=_style(run)))
        day = [self.charge[0]["interval_start"], max(line["x"][-1] for line in lines)]
        limit = {"color": charts.GREY, "dash": "dash", "width": 1}
        lines += [
            {"x": day, "y": [self._resource[column]] * 2, "name": name, "mode": "lines", "line": limit}
            for column, name in (("max_soc_mwh", "Registered maximum"), ("min_soc_mwh", "Registered minimum"))
        ]
        return charts.figure(lines, y="State of charge (MWh)", height=260, showlegend=True, **HOVER)


def _by_run(rows: list[Row]) -> dict[str, list[Row]]:
    by_run = {run: [row for row in rows if row["market_run"] == run] for run in RUN_COLOURS}
    return {run: own for run, own in by_run.items() if own}


def _style(run: str) -> Row:
    return {"color": RUN_COLOURS[run], "width": 2 if run == "rtd" else 1.3}


def _steps(run: str, rows: list[Row], column: str) -> Trace:
    return steps(rows, column, run.upper(), minutes(run), _style(run))
