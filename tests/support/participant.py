"""A participant's tables, written out by hand and settled in memory."""

import pandas as pd

import flexramp

DAY = "2026-06-17"
MINUTES = {"ifm": 60, "ruc": 60, "fmm": 15, "rtd": 5}


def starts(run, hour="10:00", day=DAY):
    """The intervals of a market run in one hour."""
    minutes = MINUTES[run]
    return pd.date_range(f"{day} {hour}", periods=60 // minutes, freq=f"{minutes}min", tz="America/Los_Angeles")


def awards(resource, product="energy", hour="10:00", **by_run):
    """`awards("G", ifm=50, fmm=[50, 60, 60, 50])`"""
    return pd.concat(
        pd.DataFrame(
            {"interval_start": starts(run, hour), "market_run": run, "resource": resource, "product": product}
        ).assign(award_mw=mw)
        for run, mw in by_run.items()
    )


def prices(node, product="energy", hour="10:00", **by_run):
    return awards(node, product, hour, **by_run).rename(columns={"resource": "node", "award_mw": "price"})


def meters(resource, mw, hour="10:00"):
    rows = pd.DataFrame({"interval_start": starts("rtd", hour), "resource": resource}).assign(metered_mwh=mw)
    return rows.assign(metered_mwh=rows["metered_mwh"] / 12)


def idle(resource):
    """Readings of zero outside the hour from 10:00."""
    return pd.concat(meters(resource, 0, f"{hour:02}:00") for hour in range(24) if hour != 10)


def settled(day=DAY, settings=None, **tables):
    """Each table is a DataFrame, or a list of DataFrames or of rows."""
    frames = {
        name: rows
        if isinstance(rows, pd.DataFrame)
        else pd.concat([row if isinstance(row, pd.DataFrame) else pd.DataFrame([row]) for row in rows])
        for name, rows in tables.items()
    }
    return flexramp.run(
        "settle", {n: rows.reset_index(drop=True) for n, rows in frames.items()}, day, settings=settings
    )


def amounts(results, resource):
    """By charge code, to the cent."""
    lines = results["settlement_lines"].query("resource == @resource")
    return {code: round(float(total), 2) for code, total in lines.groupby("charge_code")["amount_usd"].sum().items()}


def gaps(results, resource, *, assumed=False):
    """By charge code, the inputs that it lacks."""
    rows = results["settlement_gaps"].query("resource == @resource")
    rows = rows[rows["assumption"].notna() == assumed]
    return {code: set(own["lacks"]) for code, own in rows.groupby("charge_code")}
