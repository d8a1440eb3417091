"""`flexramp report`."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any

import typer

from flexramp import FlexrampError
from orchestration.cli.options import DATE, HomeOption, open_home
from orchestration.cli.studies import value as valuing
from orchestration.cli.studies.backtest import MarketOption, nothing_scored

report = typer.Typer(help="Write a study as one HTML page with charts.", no_args_is_help=True, rich_markup_mode=None)
OutputOption = Annotated[Path, typer.Option(help="A file, or a folder to put it in.")]


@report.command()
def backtest(
    context: typer.Context,
    market: MarketOption,
    first: Annotated[datetime, typer.Option("--date", help="The first trade date.", **DATE)],
    last: Annotated[datetime | None, typer.Option("--to", help="The last one.", **DATE)] = None,
    baa: Annotated[str | None, typer.Option(help="Whose detail to show. [default: the host, else the area]")] = None,
    output: OutputOption = Path(),
    home: HomeOption = None,
) -> None:
    """A back-test, which is run first if it is missing or stale."""
    from flexramp.storage.files import plain_names
    from flexramp.vocabulary.words import some
    from orchestration.runner import run_job
    from portal.marts import Marts
    from portal.studies import backtests

    opened, dates = open_home(context, home), (first.date(), (last or first).date())
    study = backtests.find(opened, market, *dates)
    if study is None or study.is_stale(opened):
        run_job(opened, "backtest", *dates)
        study = backtests.find(opened, market, *dates)
    if study is None:
        raise nothing_scored(market, *dates)
    if baa is not None and baa not in study.baas:
        raise FlexrampError(f"the back-test has no BAA {baa!r}; it has {some(study.baas, 40)}")
    baa = baa or study.default_baa(opened)
    content = backtests.content(opened, Marts(opened, *dates), study, baa)
    stem = f"backtest_{market}_{plain_names(study.baas)[baa]}_{study.first}_{study.last}"
    _write(backtests.TEMPLATE, content, output, stem)


@report.command("what-if")
def what_if(
    context: typer.Context,
    name: Annotated[str, typer.Argument(help="A scenario that `flexramp what-if` has run.")],
    output: OutputOption = Path(),
    home: HomeOption = None,
) -> None:
    """A scenario beside its base."""
    from portal.studies import what_if as page

    _write(page.TEMPLATE, page.content(open_home(context, home), name), output, f"what-if_{name}")


@report.command()
def value(
    context: typer.Context,
    resource: valuing.ResourceArgument,
    first: Annotated[datetime, typer.Option("--date", help="The first trade date.", **DATE)],
    last: Annotated[datetime | None, typer.Option("--to", help="The last one.", **DATE)] = None,
    market_run: valuing.RunsOption = None,
    strategy: valuing.StrategyOption = "perfect",
    prices: valuing.PricesOption = None,
    products: valuing.ProductsOption = None,
    max_daily_cycles: valuing.CyclesOption = None,
    discharge_cost: valuing.WearOption = None,
    output: OutputOption = Path(),
    home: HomeOption = None,
) -> None:
    """What a resource would have earned, beside the ceiling. It takes the options of `flexramp value`."""
    from flexramp.storage.files import plain_names
    from flexramp.studies.value.question import Question
    from orchestration import valuations
    from portal.studies import value as page

    opened, dates = open_home(context, home), (first.date(), (last or first).date())
    question = Question.of(resource, *dates, market_run, strategy, prices, products, max_daily_cycles, discharge_cost)
    ceiling = [] if strategy == "perfect" else [replace(question, strategy="perfect")]
    valuation, *others = valuations.value_together(opened, [question, *ceiling])
    valuing.print_headline(valuation)
    valuing.print_warnings(valuation)
    stem = "_".join(
        ["value", plain_names([resource])[resource], *valuation.request.market_runs, strategy, *map(str, dates)]
    )
    _write(page.TEMPLATE, page.content(opened, valuation, others[0] if others else None), output, stem)


def _write(template: str, content: dict[str, Any], output: Path, stem: str) -> None:
    from flexramp.storage.files import write_atomically
    from portal.studies import standalone

    path = output / f"{stem}.html" if output.is_dir() or not (output.suffix or output.exists()) else output
    if path.exists() and not path.is_file():
        raise FlexrampError(f"--output {path} is not an ordinary file")
    try:
        write_atomically(path, standalone.render(template, content))
    except OSError as error:
        raise FlexrampError(f"{path} cannot be written: {error.strerror}") from error
    print(f"Wrote {path}")
