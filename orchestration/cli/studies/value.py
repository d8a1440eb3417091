"""`flexramp value`."""

import json
import sys
from datetime import datetime
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from orchestration.cli.options import DATE, FormatOption, HomeOption, open_home

if TYPE_CHECKING:
    from flexramp.studies.value.valuation import Valuation

ResourceArgument = Annotated[str, typer.Argument(help="A battery or generator among the resources.")]
RunsOption = Annotated[
    str | None,
    typer.Option(
        "--market-run",
        metavar="RUN",
        help="ifm, fmm or rtd alone, or several, like ifm+rtd. [default: day ahead, then real time, as far as they have prices]",
    ),
]
StrategyOption = Annotated[
    Literal["perfect", "bids", "previous-day"],
    typer.Option(help="Foresight of each day, the resource's own bids, or a plan made on the day before's prices."),
]
PricesOption = Annotated[
    Literal["published", "own"] | None,
    typer.Option(help="The ISO's prices, or our own markets'. [default: published, if there are any]"),
]
ProductsOption = Annotated[
    list[str] | None,
    typer.Option(
        "--product", metavar="NAME", help="Sell only energy and these, like reg_up. [default: all with prices]"
    ),
]
CyclesOption = Annotated[
    float | None,
    typer.Option("--max-daily-cycles", help="A battery's limit; 0 for none. [default: value.max_daily_cycles]"),
]
WearOption = Annotated[
    float | None, typer.Option(help="$ for each MWh that a battery discharges. [default: value.discharge_cost]")
]
_MOST_DAYS_LISTED = 31


def value(
    context: typer.Context,
    resource: ResourceArgument,
    first: Annotated[datetime, typer.Option("--date", help="The first trade date.", **DATE)],
    last: Annotated[datetime | None, typer.Option("--to", help="The last one.", **DATE)] = None,
    market_run: RunsOption = None,
    strategy: StrategyOption = "perfect",
    prices: PricesOption = None,
    products: ProductsOption = None,
    max_daily_cycles: CyclesOption = None,
    discharge_cost: WearOption = None,
    output_format: FormatOption = "table",
    home: HomeOption = None,
) -> None:
    """What a battery or generator would have earned, taking prices as given."""
    from flexramp.studies.value.question import Question

    dates, limits = (first.date(), (last or first).date()), (max_daily_cycles, discharge_cost)
    question = Question.of(resource, *dates, market_run, strategy, prices, products, *limits)
    opened = open_home(context, home)
    from orchestration import valuations

    print_valuation(valuations.value(opened, question), output_format)


def print_valuation(valuation: "Valuation", output_format: str = "table") -> None:
    """What was left out goes to the terminal in every format."""
    from flexramp.studies.value.valuation import DAILY, totals
    from orchestration.cli.output import print_notes, print_rows

    if output_format == "json":
        print(json.dumps(valuation.summary(), indent=1))
    elif output_format == "csv":
        columns = ["trade_date", "resource", "market_runs", "strategy", "price_source", *DAILY, "left_out"]
        print_rows(columns, ([row[name] for name in columns] for row in valuation.day_rows.to_pylist()), "csv")
    else:
        print_headline(valuation)
        periods = valuation.by_month
        if len(valuation.day_rows) <= _MOST_DAYS_LISTED:
            periods = [{"trade_date": row["trade_date"], **totals([row])} for row in valuation.valued]
        cost = {"market_run": "", "product": "cost of running", "revenue_usd": -totals(valuation.valued)["cost_usd"]}
        profit = {"market_run": "", "product": "profit", "revenue_usd": valuation.profit_usd}
        _print_table(periods)
        _print_table(
            [
                {name.removeprefix("revenue_"): cell for name, cell in row.items()}
                for row in (*valuation.by_product, cost, profit)
            ]
        )
        print("\nThis assumes:")
        print_notes(f"- {line}" for line in valuation.assumptions)
        if valuation.warnings:
            print()
    print_warnings(valuation)


def print_warnings(valuation: "Valuation") -> None:
    from orchestration.cli.output import print_notes

    sys.stdout.flush()
    print_notes((f"Warning: {line}" for line in valuation.warnings), sys.stderr)


def print_headline(valuation: "Valuation") -> None:
    from orchestration.cli.output import print_notes

    rate = valuation.usd_per_kw_month
    print_notes([valuation.headline + ("" if rate is None else f", or {rate:,.2f} $/kW-month"), valuation.basis])


def _print_table(rows: list[dict[str, object]]) -> None:
    from decimal import Decimal

    from orchestration.cli.output import print_rows

    def cell(name: str, figure: object) -> object:
        return Decimal(f"{figure:z.{1 if name.endswith('mwh') else 2}f}") if isinstance(figure, float) else figure

    names = [name for name, figure in rows[0].items() if figure is not None]
    print()
    print_rows(names, ([cell(name, row[name]) for name in names] for row in rows))
