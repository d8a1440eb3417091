"""The `flexramp` command. Each command imports what it needs, so that the others start quickly."""

import atexit
import gc
import io
import logging
import os
import signal
import sys
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

import typer

from flexramp import FlexrampError, __version__
from flexramp.vocabulary.errors import is_disk_full
from orchestration.cli import cluster_commands as cluster
from orchestration.cli import portal_commands, report_commands
from orchestration.cli import upkeep_commands as upkeep
from orchestration.cli.billing import commands as billing
from orchestration.cli.dbt_command import dbt
from orchestration.cli.input_commands import ingest, inputs
from orchestration.cli.options import DATE, FormatOption, HomeOption, IntervalOption, open_home
from orchestration.cli.progress_bars import progress_handler
from orchestration.cli.studies.backtest import backtest, backtests_app
from orchestration.cli.studies.compare import compare
from orchestration.cli.studies.report import report as report_group
from orchestration.cli.studies.value import value
from orchestration.cli.studies.what_if import scenarios_app, what_if
from orchestration.cli.synthesize import synthesize

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


@app.callback(invoke_without_command=True)
def flexramp(
    context: typer.Context,
    home: HomeOption = None,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Size flexible ramp and imbalance reserves as the California ISO's specifications describe."""
    context.obj = home
    if version:
        print(f"flexramp {__version__}")
        raise typer.Exit


@app.command()
def demo(
    context: typer.Context,
    home: HomeOption = None,
    full: Annotated[bool, typer.Option("--full", help="Print every stage's tables, and more commands to try.")] = False,
) -> None:
    """Generate a synthetic system, run every stage on it and print the results."""
    from orchestration.cli.demo import run_demo

    run_demo(open_home(context, home, create=True), full)


app.command()(synthesize)
app.command()(ingest)
app.add_typer(inputs, name="inputs")


@app.command()
def run(
    context: typer.Context,
    job: Annotated[
        str, typer.Argument(help="requirements, sufficiency, day-ahead, real-time, settle, publish or all.")
    ],
    first: Annotated[datetime, typer.Option("--date", help="The trade date, or the first of a range.", **DATE)],
    last: Annotated[datetime | None, typer.Option("--to", help="The last trade date of a range.", **DATE)] = None,
    home: HomeOption = None,
    chunks: Annotated[int, typer.Option(help="Divide the range into so many chunks, which run side by side.")] = 1,
    warm_up_days: Annotated[
        int, typer.Option(help="Days to clear before each chunk, to give it an initial state.")
    ] = 1,
    mend_seams: Annotated[
        bool,
        typer.Option(
            "--mend-seams",
            help="After --chunks: clear each chunk again from the real day before it, and compare the cost.",
        ),
    ] = False,
    output_format: Annotated[
        Literal["table", "csv", "json"], typer.Option("--format", help="For sufficiency: csv or json gives every test.")
    ] = "table",
) -> None:
    """Run a stage through Dagster, with whatever is missing or stale upstream."""
    from flexramp.stages.chunks import Division
    from flexramp.stages.plan import stage_named
    from flexramp.studies.seams import mend
    from orchestration.chunks.backfill import backfill
    from orchestration.cli import cautions, seams, sufficiency, summaries
    from orchestration.runner import stages_before_publishing

    opened, dates = open_home(context, home), (first.date(), (last or first).date())
    if job == "backtest":
        raise FlexrampError("a back-test has a command of its own: flexramp backtest --market dam --date ...")
    if job == "compare":
        raise FlexrampError("a comparison has a command of its own: flexramp compare --date ...")
    if job == "what-if":
        raise FlexrampError("a what-if study has a command of its own: flexramp what-if NAME --set ... --date ...")
    if job == "value":
        raise FlexrampError("a valuation has a command of its own: flexramp value RESOURCE --date ...")
    if mend_seams and chunks != 1:
        raise FlexrampError("seams are mended in order, so --mend-seams cannot go with --chunks")
    if output_format != "table" and job != "sufficiency":
        raise FlexrampError(
            f"only `run sufficiency` takes --format; `flexramp query` gives any mart as {output_format}"
        )
    last_stage, costs = stage_named(job), []
    work = partial(backfill, opened, job, *dates, Division(chunks, warm_up_days))
    if mend_seams:
        costs = mend(opened, job, *dates, work)
    else:
        work()
    if job == "sufficiency":
        sufficiency.report(opened, *dates, output_format)
        return
    for stage, *period in stages_before_publishing(opened, *dates) if job == "all" else []:
        summaries.OF_STAGE[stage](opened, *period)
    summaries.OF_STAGE[last_stage](opened, *dates)
    cautions.show_findings(opened, last_stage, *dates)
    seams.show_seams(opened, job, last_stage, *dates)
    seams.show_costs(costs)


@app.command()
def query(
    context: typer.Context,
    sql: Annotated[str, typer.Argument(help="A query on marts.*; times are UTC.")],
    output_format: FormatOption = "table",
    home: HomeOption = None,
) -> None:
    """Read the marts with SQL."""
    from orchestration.cli.output import print_query

    print_query(open_home(context, home), sql, output_format)


@app.command()
def opf(
    case: Annotated[Path, typer.Argument(help="A MATPOWER case, version 2.")],
    output_format: FormatOption = "table",
    home: Annotated[Path | None, typer.Option(hidden=True)] = None,
) -> None:
    """Clear one lossless interval of a MATPOWER case."""
    from orchestration.cli.opf import print_opf

    print_opf(case, output_format)


@app.command()
def powerflow(
    case: Annotated[Path, typer.Argument(help="A MATPOWER case.")],
    q_limits: Annotated[bool, typer.Option("--q-limits", help="Keep generators within their reactive limits.")] = False,
    all_pv: Annotated[bool, typer.Option("--all-pv", help="Let generators at PQ buses hold voltages too.")] = False,
    branches: Annotated[bool, typer.Option("--branches", help="Give each branch's flows.")] = False,
    output_format: FormatOption = "table",
    home: Annotated[Path | None, typer.Option(hidden=True)] = None,
) -> None:
    """Solve the AC power flow of a MATPOWER case at its own set points."""
    from orchestration.cli.powerflow import print_power_flow

    print_power_flow(case, q_limits, all_pv, branches, output_format)


@app.command()
def uc(
    case: Annotated[Path, typer.Argument(help="A pglib-uc case, in JSON.")],
    gap: Annotated[float, typer.Option(min=0, max=1, help="Stop within this share of the least cost.")] = 0.005,
    time_limit: Annotated[
        float, typer.Option(min=0, help="Stop after this many seconds with the best solution so far; 0 for no limit.")
    ] = 0,
    schedule: Annotated[bool, typer.Option("--schedule", help="Give each generator's commitment and output.")] = False,
    output_format: FormatOption = "table",
    home: Annotated[Path | None, typer.Option(hidden=True)] = None,
) -> None:
    """Commit a case of the unit commitment benchmark pglib-uc."""
    from orchestration.cli.uc import print_uc

    print_uc(case, gap, time_limit, schedule, output_format)


explain = typer.Typer(help="Say where a number comes from.", no_args_is_help=True, rich_markup_mode=None)
app.command()(upkeep.fetch)
app.command()(upkeep.status)
app.command()(upkeep.prune)
app.command()(dbt)
app.command()(backtest)
app.command()(compare)
app.command()(what_if)
app.command()(value)
app.add_typer(backtests_app, name="backtests")
app.add_typer(scenarios_app, name="scenarios")
app.add_typer(report_group, name="report")
app.add_typer(explain, name="explain")


@explain.command("price")
def explain_price(
    context: typer.Context,
    node: Annotated[str, typer.Option(help="A bus, LAP, intertie, hub or zone.")],
    interval: IntervalOption,
    product: Annotated[str, typer.Option(help="energy, fru, frd, iru, ird, rcu or rcd.")] = "energy",
    market_run: Annotated[str | None, typer.Option("--market-run", help="[default: the latest that priced it]")] = None,
    home: HomeOption = None,
) -> None:
    """A price's components, the constraints behind them and the marginal resources."""
    from orchestration.cli.explain import explain_price as explained

    print("\n".join(explained(open_home(context, home), node, product, interval, market_run)))


@explain.command("requirement")
def explain_requirement(
    context: typer.Context,
    baa: Annotated[str, typer.Option(help="A BAA, EIM_AREA or DAM_AREA.")],
    interval: IntervalOption,
    market: Annotated[str, typer.Option(help="rtd, fmm or dam.")] = "fmm",
    home: HomeOption = None,
) -> None:
    """The forecast that a requirement rests on, the bound that set it and its allocation."""
    from orchestration.cli.explain_requirement import explain_requirement as explained

    print("\n".join(explained(open_home(context, home), market, baa, interval)))


explain.command("charge")(billing.explain_charge)
app.command()(billing.reconcile)
app.command()(billing.revenue)

export = typer.Typer(help="Write results to files.", no_args_is_help=True, rich_markup_mode=None)
app.add_typer(export, name="export")
export.command("statement")(billing.export_statement)
export.command("report")(report_commands.export_report)
export.command("list")(report_commands.list_reports)

app.command()(portal_commands.serve)
app.add_typer(portal_commands.accounts, name="accounts")
app.add_typer(cluster.cluster, name="cluster")
app.command()(cluster.worker)


@app.command()
def ui(
    context: typer.Context,
    port: Annotated[int, typer.Option(min=1, max=65535, help="The port, on this machine only.")] = 3000,
    home: HomeOption = None,
) -> None:
    """Open Dagster's UI, with the daemon that runs schedules, sensors and backfills."""
    from orchestration.cli.ui_output import abridge_standard_error
    from orchestration.instance import dagster_home

    opened = open_home(context, home, create=True)
    folder = dagster_home(opened)
    environment = os.environ | {"FLEXRAMP_HOME": str(opened.path), "DAGSTER_HOME": str(folder)}
    arguments = ["dev", "-m", "orchestration.definitions", "--host", "127.0.0.1", "--port", str(port)]
    print(f"Starting Dagster at http://127.0.0.1:{port} (Ctrl-C stops it)", file=sys.stderr, flush=True)
    python = [sys.executable, "-W", "ignore:Function `dev_command` is superseded"]
    # Dagster imports from its working folder, where a user's `assets` might be. Behind a link, it would take its own
    # dagster.yaml for a stray one.
    os.chdir(folder if folder == opened.dagster else folder.parents[1])
    if sys.stderr.isatty():
        abridge_standard_error()
    # A script's background jobs ignore SIGINT, and Dagster would then ignore SIGTERM too.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os.execve(sys.executable, [*python, "-m", "dagster", *arguments, "--log-level", "warning"], environment)


def _prepare_process() -> None:
    gc.set_threshold(200_000, 20, 100)  # At the default, collecting takes a third of the time of imports.
    # Arrow's allocator keeps returning and retaking huge pages, which on a virtual machine costs seconds of a large run.
    os.environ.setdefault("MIMALLOC_ALLOW_THP", "0")
    # Our matrix products are small, and OpenBLAS's other threads spin while they wait for the next.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    progress = logging.getLogger("flexramp")
    progress.addHandler(progress_handler())
    progress.setLevel(logging.INFO)
    progress.propagate = False
    atexit.register(gc.freeze)  # Python would otherwise spend seconds collecting on its way out.


def main() -> None:
    _prepare_process()
    try:
        app()
    except Exception as error:
        if is_disk_full(error):
            sys.exit(f"Error: the disk is full. Free some space and run this again ({str(error).splitlines()[0]})")
        if isinstance(error, FlexrampError | OSError):
            sys.exit(f"Error: {error}")
        raise
