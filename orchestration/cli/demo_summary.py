"""What `flexramp demo` prints: one screen, or with `--full` every stage's tables."""

import shlex
from datetime import timedelta

from flexramp.sample import DEMO_DATE, HOST_BAA
from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.studies.value.valuation import Valuation
from flexramp.vocabulary.words import counted, usd
from orchestration.cli import cautions, summaries
from orchestration.cli.studies.value import print_headline

BATTERY = "HILLS_BATTERY"

_PRODUCTS = """
    with products (place, product, name, market_run) as (values
        (1, 'energy', 'Energy', 'ifm'), (2, 'iru', 'Imbalance reserve up', 'ifm'),
        (3, 'ird', 'Imbalance reserve down', 'ifm'), (4, 'rcu', 'Reliability capacity up', 'ruc'),
        (5, 'fru', 'Flexible ramp up', 'rtd'), (6, 'frd', 'Flexible ramp down', 'rtd')
    )
    select name as product, market_run, round(sum(award_mw) / if(market_run = 'rtd', 288, 24), 1) as mean_mw,
        round(sum(award_mw * price) / sum(award_mw), 2) as mean_price, round(max(price), 2) as highest_price
    from marts.awards join products using (product, market_run)
    where trade_date = ? and award_mw > 0 group by place, name, market_run order by place
"""
_FACTS = """
    select
        (select count(distinct baa) from marts.buses), (select count(distinct bus) from marts.buses),
        (select count(distinct resource) from marts.resources),
        (select string_agg(distinct baa, ' and ' order by baa) from marts.ramp_requirements
            where trade_date = $1 and status = 'failed'),
        (select count(*) from marts.settlement_lines where trade_date = $1),
        (select -sum(least(amount_usd, 0.0)) from marts.settlement_lines where trade_date = $1)
"""
_CURVES = """
    pivot (
        select segment, if(market = 'dam', 'reserve_', 'ramp_') || direction as curve, quantity_mw, price
        from marts.demand_curves
        where trade_date = '{day}' and baa = '{baa}' and market in ('dam', 'fmm')
            and strftime(timezone('America/Los_Angeles', interval_start), '%H:%M') = '17:00'
    )
    on curve in ('reserve_up', 'reserve_down', 'ramp_up', 'ramp_down')
    using first(printf('%6.1f MW  $%5.2f', quantity_mw, price)) order by segment
"""
_LARGEST_RAMP_LINE = """
    select charge_code, resource, strftime(timezone('America/Los_Angeles', interval_start), '%Y-%m-%d %H:%M')
    from marts.settlement_lines where trade_date = ? and charge = 'ramp_up_uncertainty'
    order by abs(amount_usd) desc, resource, interval_start limit 1
"""


def print_one_screen(home: Home, battery: Valuation) -> None:
    with catalog.connect(home) as connection:
        [(baas, buses, resources, failed, lines, paid)] = connection.execute(_FACTS, [DEMO_DATE]).fetchall()
        print(f"{DEMO_DATE} on a synthetic system of {baas} BAAs, {buses} buses and {resources} resources.")
        summaries.show(connection, "What was bought. Prices are those of the awards, in $/MWh", _PRODUCTS, DEMO_DATE)
    print(f"\n{failed or 'No BAA'} failed a sufficiency test. Every market run passed the audit.")
    print(f"Settlement has {counted(lines, 'line')}, which pay out {usd(paid)}.")
    print(f"{battery.headline}, in the IFM alone and with perfect foresight.")
    _print_commands(
        home,
        [
            ("demo --full", "every stage's tables, and more to try"),
            (_ramp_price("21:15"), ""),
            ("serve", "the portal, at http://127.0.0.1:8000"),
        ],
    )


def print_in_full(home: Home, battery: Valuation) -> None:
    print("All figures are for a synthetic system.")
    summaries.requirements(home, DEMO_DATE, DEMO_DATE)
    with catalog.connect(home) as connection:
        title = f"Demand curves for {HOST_BAA} at 17:00 Pacific: MW up to which each $/MWh holds"
        summaries.show(connection, title, _CURVES.format(day=DEMO_DATE, baa=HOST_BAA))
        [(code, resource, start)] = connection.execute(_LARGEST_RAMP_LINE, [DEMO_DATE]).fetchall()
    for stage in ("day-ahead", "sufficiency", "real-time", "settle", "publish"):
        summaries.OF_STAGE[stage](home, DEMO_DATE, DEMO_DATE)
    cautions.show_findings(home, "publish", DEMO_DATE, DEMO_DATE)
    print("The sample includes that bad value on purpose.\n")
    print_headline(battery)
    day, extracts = f"--date {DEMO_DATE}", shlex.quote(str(home.extracts / str(DEMO_DATE) / "public"))
    _print_commands(
        home,
        [
            ('query "select * from marts.requirements limit 10"', ""),
            (_ramp_price("21:15"), "DESERT buys its ramp alone"),
            (_ramp_price("20:15"), "behind a full line"),
            (f'explain charge --code {code} --resource {resource} --interval "{start}"', ""),
            (f"export statement {day} --format xlsx", ""),
            (f"export report PRC_LMP {day}", ""),
            (f"value {BATTERY} {day} --strategy bids", ""),
            (f"ingest {extracts}", "as if from OASIS"),
            (f"compare {day}", ""),
            (f"backtest --market fmm --date {DEMO_DATE - timedelta(27)} --to {DEMO_DATE}", ""),
            (f"what-if p90 --set ramp.high_percentile=0.9 --set ramp.low_percentile=0.1 --job requirements {day}", ""),
            (f"what-if undeliverable --set real_time.deployment_scenarios=false {day}", ""),
            ("report what-if undeliverable", "one page with charts"),
            ("accounts add me --role operator", "asks for a password"),
            ("serve", "the portal, at http://127.0.0.1:8000"),
            ("ui", "lineage, checks and backfills in Dagster"),
        ],
    )


def _ramp_price(time: str) -> str:
    return f'explain price --node BASIN --product fru --interval "{DEMO_DATE} {time}"'


def _print_commands(home: Home, commands: list[tuple[str, str]]) -> None:
    """Each is its arguments, and a remark."""
    where = "" if home.path == Home.locate() else f" --home {shlex.quote(str(home.path))}"
    print("\nNext:")
    for arguments, remark in commands:
        print(f"  flexramp {arguments}{where}" + (f"    # {remark}" if remark else ""))
