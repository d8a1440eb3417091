"""A market day's energy money, worked in pandas from its awards, meters and prices, with none of settlement's models."""

import pandas as pd

from tests.support import frame

REAL_TIME, COMPONENTS = ["fmm", "rtd"], ["loss", "congestion"]


def _by_interval(rows, by, values):
    """Each market run's values, repeated over the five minutes that they hold for."""
    steps = rows.loc[rows.index.repeat(rows["interval_minutes"] // 5)]
    steps = steps.assign(
        interval_start=steps["interval_start"] + steps.groupby(level=0).cumcount() * pd.Timedelta("5min")
    )
    return steps.pivot(index=[by, "interval_start"], columns="market_run", values=values)


def dispatched_energy(home):
    """For each resource in RTD and five minutes, what each market adds in MWh, and the prices with their components."""
    runs = "product = 'energy' and market_run in ('ifm', 'fmm', 'rtd')"
    rows = frame(
        home,
        f"""
        select resource, market_run, interval_start, awards.interval_minutes, award_mw / 12 as mwh, awards.price,
            loss_component as loss, congestion_component + awards.price - nodal.price as congestion
        from (from marts.awards where {runs}) as awards join marts.resources using (resource)
        join (from marts.prices where {runs}) as nodal using (market_run, interval_start)
        where nodal.node = coalesce(intertie, resources.node) and resource in (select resource from marts.meters)
        """,
    )
    wide = _by_interval(rows, "resource", ["mwh", "price", "loss", "congestion"]).fillna(0.0)
    metered = frame(home, "from marts.settled_energy").set_index(["resource", "interval_start"])["metered_mwh"]
    mwh = wide["mwh"]
    added = pd.DataFrame({"ifm": mwh["ifm"], "fmm": mwh["fmm"] - mwh["ifm"], "rtd": metered[wide.index] - mwh["fmm"]})
    return added, wide


def energy_revenue(home):
    added, wide = dispatched_energy(home)
    return (added * wide["price"]).sum(axis=1).groupby("resource").sum()


def _load_components(home):
    """For a market with one load in each BAA, at its LAP. With the unaccounted energy, it takes what the rest leave."""
    served = frame(
        home,
        """
        with demand as (
            select baa, market_run, interval_start, price_taking_demand_mw as mw from marts.baa_balances
            union all select awards.baa, market_run, interval_start, -award_mw from marts.awards
            join marts.resources using (resource) where product = 'energy' and resource_type = 'load'
        )
        select demand.baa, market_run, interval_start, interval_minutes, sum(mw) / 12 as mwh, price,
            loss_component as loss, congestion_component as congestion
        from demand join marts.prices using (market_run, interval_start)
        where product = 'energy' and node = demand.baa || '_LAP' and market_run in ('ifm', 'fmm', 'rtd') group by all
        """,
    )
    taken = frame(
        home,
        """
        select baa, date_trunc('hour', interval_start) as hour, sum(mwh) as mwh from (
            select baa, interval_start, metered_mwh as mwh from marts.settled_energy
            where resource in (select resource from marts.meters)
            union all select baa, interval_start, -(net_export_mw + losses_mw) / 12 from marts.baa_balances
            where market_run = 'rtd'
        ) group by all
        """,
    ).set_index(["baa", "hour"])["mwh"]
    wide, hours = _by_interval(served, "baa", ["mwh", "price", *COMPONENTS]), []
    for (baa, hour), own in wide.groupby(lambda key: (key[0], key[1].floor("h"))):
        weights = own["mwh"][["ifm", "fmm", "rtd"]].diff(axis=1)[REAL_TIME].to_numpy()
        prices = own["price"][REAL_TIME].to_numpy()
        is_in_range = prices.min() - 1e-6 <= (weights * prices).sum() / weights.sum() <= prices.max() + 1e-6
        if not is_in_range or abs(weights.sum()) <= abs(weights).sum() / 1000:
            weights = abs(weights)
        mwh = taken[baa, hour] - own["mwh"]["ifm"].sum()
        shares = weights / weights.sum()
        hours.append(
            {"hour": hour} | {name: mwh * (shares * own[name][REAL_TIME].to_numpy()).sum() for name in COMPONENTS}
        )
    return pd.DataFrame(hours).set_index("hour")


def real_time_components(home):
    """By hour, what the loss and congestion components collect on all that was settled in real time."""
    added, wide = dispatched_energy(home)
    dispatched = pd.DataFrame({name: -(added * wide[name])[REAL_TIME].sum(axis=1) for name in COMPONENTS})
    virtual = frame(
        home,
        """
        select awards.interval_start, award_mw * loss_component / 4 as loss, award_mw * congestion_component / 4 as congestion
        from marts.awards join marts.resources using (resource) join marts.prices as nodal using (node, product)
        where awards.market_run = 'ifm' and resource_type like 'virtual%' and nodal.market_run = 'fmm'
            and date_trunc('hour', nodal.interval_start) = awards.interval_start
        """,
    ).set_index("interval_start")
    parts = pd.concat([dispatched.droplevel("resource"), virtual, _load_components(home)])
    return parts.groupby(parts.index.floor("h")).sum()


def real_time_rent(home):
    """The congestion rent that the FMM's and RTD's transfers add to the day-ahead ones."""
    paths = frame(home, "from marts.transfer_schedules join marts.transfers using (transfer) where scenario = 'base'")
    buses = "select distinct baa, market_run, interval_start, energy_component from marts.prices where product = 'energy' and node_type = 'bus'"
    at = frame(home, buses).set_index(["baa", "market_run", "interval_start"])["energy_component"]
    paths = paths.query("market_run in ('ifm', 'fmm', 'rtd')")
    ends = [
        at[list(zip(paths[end], paths["market_run"], paths["interval_start"], strict=True))]
        for end in ("from_baa", "to_baa")
    ]
    wide = _by_interval(
        paths.assign(spread=ends[1].to_numpy() - ends[0].to_numpy()), "transfer", ["schedule_mw", "spread"]
    ).fillna(0.0)
    mw, spread = wide["schedule_mw"], wide["spread"]
    return ((mw["fmm"] - mw["ifm"]) * spread["fmm"] + (mw["rtd"] - mw["fmm"]) * spread["rtd"]).sum() / 12
