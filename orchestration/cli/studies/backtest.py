"""`flexramp backtest` and `flexramp backtests`."""

import sys
from datetime import date, datetime
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from flexramp import FlexrampError
from flexramp.vocabulary.terms import AREAS, MARKETS, METHODS
from orchestration.cli.options import DATE, FormatOption, HomeOption, open_home

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

    from flexramp.storage.home import Home

MarketOption = Annotated[Literal["dam", "fmm", "rtd"], typer.Option(help="Whose requirement to test.")]
Breakdown = Literal["all", "hour", "month"]
FirstOption = Annotated[datetime, typer.Option("--date", help="The first trade date.", **DATE)]
LastOption = Annotated[datetime | None, typer.Option("--to", help="The last one.", **DATE)]
ByOption = Annotated[Breakdown, typer.Option(help="A row for the whole range, or for each hour or month.")]
_WHERE = "trade_date = $last and first_date = $first and market = $market"
_METHOD_ORDER = f"list_position({list(METHODS)}, method)"

backtests_app = typer.Typer(help="List, show and remove back-tests.", no_args_is_help=True, rich_markup_mode=None)


def backtest(
    context: typer.Context,
    market: MarketOption,
    first: FirstOption,
    last: LastOption = None,
    by: ByOption = "all",
    output_format: FormatOption = "table",
    home: HomeOption = None,
) -> None:
    """Score each method's requirements against the errors that were realised."""
    from orchestration.cli.cautions import show_findings
    from orchestration.runner import run_job

    opened, dates = open_home(context, home), (first.date(), (last or first).date())
    run_job(opened, "backtest", *dates)
    print_scores(opened, market, *dates, by, output_format)
    show_findings(opened, "requirements", *dates, sys.stdout if output_format == "table" else sys.stderr)


@backtests_app.command("list")
def list_backtests(context: typer.Context, output_format: FormatOption = "table", home: HomeOption = None) -> None:
    """Each stored back-test's market, range and BAAs, and whether it is stale."""
    from flexramp.studies import backtests
    from orchestration.cli.output import print_rows

    print_rows(backtests.LISTED, backtests.listing(open_home(context, home)), output_format)


@backtests_app.command()
def show(
    context: typer.Context,
    market: MarketOption,
    first: FirstOption,
    last: LastOption = None,
    by: ByOption = "all",
    output_format: FormatOption = "table",
    home: HomeOption = None,
) -> None:
    """Print a stored back-test's scores again, and run nothing."""
    from flexramp.studies import backtests
    from portal.studies.backtests import find

    opened, dates = open_home(context, home), (first.date(), (last or first).date())
    if (study := find(opened, market, *dates)) is None:
        raise backtests.no_such(*dates, market)
    print_scores(opened, market, *dates, by, output_format)
    if study.is_stale(opened):
        print(f"It is stale. To bring it up to date, run `{study.command}`.", file=sys.stderr)


@backtests_app.command()
def remove(context: typer.Context, first: FirstOption, last: LastOption = None, home: HomeOption = None) -> None:
    """Delete a range's scores, in every market."""
    from flexramp.studies import backtests

    dates = first.date(), (last or first).date()
    backtests.remove(open_home(context, home), *dates)
    print(f"Removed the back-test from {dates[0]} to {dates[1]}.")


def print_scores(
    home: "Home", market: str, first: date, last: date, by: Breakdown = "all", output_format: str = "table"
) -> None:
    from flexramp.storage import catalog
    from flexramp.vocabulary import trade_calendar
    from orchestration.cli.output import print_rows

    chosen, days = {"first": first, "last": last, "market": market}, trade_calendar.days(first, last)
    period = {"all": "", "hour": "period::int as hour_ending,", "month": "period as month,"}[by]
    sizes = ", ".join(
        f"round({name}, {1 if output_format == 'table' else 4}) as {name}"
        for name in ("mean_mw", "pinball_mw", "mean_exceedance_mw", "max_exceedance_mw")
    )
    bounds = "histogram_high_share + histogram_low_share + max_threshold_share + min_threshold_share"
    with catalog.connect(home) as connection:
        result = connection.execute(
            f"""
            select baa, method, direction, {period} samples, coverage, {sizes}, round({bounds}, 4) as bounded_share
            from marts.backtest_scores where {_WHERE} and breakdown = '{by}'
            order by baa, {_METHOD_ORDER}, direction desc, period
            """,
            chosen,
        )
        header, rows = [column[0] for column in result.description], result.fetchall()
        if not rows:
            raise nothing_scored(market, first, last)
        print_rows(header, rows, output_format)
        notes = connection.execute(
            """
            select baa, count(distinct trade_date), bool_or(basis = 'actual') from marts.backtest_intervals
            where trade_date between $first and $last and market = $market group by baa order by baa
            """,
            chosen,
        ).fetchall()
        if output_format == "table":
            print("\nPinball loss, up and down added, against the reference's; negative is better")
            differences = connection.execute(
                f"""
                select baa, method, reference, printf('%+.1f%%', 100 * difference),
                    coalesce(printf('%+.1f%% to %+.1f%%', 100 * low, 100 * high), 'needs four weeks')
                from marts.backtest_differences
                where {_WHERE} and measure = 'pinball_share' and direction = 'both'
                order by baa, {_METHOD_ORDER}, reference
                """,
                chosen,
            )
            print_rows(["baa", "method", "reference", "difference", "95% interval"], differences.fetchall())
            _print_standing(connection, chosen)
    for baa, scored, on_actuals in notes:
        if scored < len(days):
            print(f"{baa} could be scored on only {scored:,} of the {len(days):,} days.", file=sys.stderr)
        if on_actuals:
            print(f"{baa} is scored against hourly actuals, not the FMM's forecast.", file=sys.stderr)


def _print_standing(connection: "DuckDBPyConnection", chosen: dict[str, Any]) -> None:
    """How this project's methods did over the BAAs, and how to select the better. An area would count its members twice."""
    from orchestration.cli.output import print_rows

    standing = connection.execute(
        f"""
        select method, median(difference), min(difference), max(difference), count_if(difference < 0), count(*)
        from marts.backtest_differences
        where {_WHERE} and measure = 'pinball_share' and direction = 'both' and reference = 'mosaic'
            and baa not in {AREAS} and difference is not null
        group by method order by 2, method
        """,
        chosen,
    ).fetchall()
    if not standing:
        return
    print("\nOver the BAAs, against the mosaic's pinball loss")
    print_rows(
        ["method", "median", "best", "worst", "better in"],
        [(method, *(f"{x:+.1%}" for x in shares), f"{won} of {baas}") for method, *shares, won, baas in standing],
    )
    best, median, *_ = standing[0]
    if median < 0:
        section = MARKETS[chosen["market"]].product
        print(
            f'To size by {best}, which has the lowest median here, set method = "{best}" under [{section}] in flexramp.toml.'
        )


def nothing_scored(market: str, first: date, last: date) -> FlexrampError:
    from flexramp.vocabulary import trade_calendar

    days = trade_calendar.describe(trade_calendar.days(first, last))
    return FlexrampError(
        f"no BAA has both a {market} requirement and realised errors for {days}; "
        f"marts.requirement_status says which have a requirement on {last}, "
        "and docs/reference/inputs.md which runs each market needs"
    )
