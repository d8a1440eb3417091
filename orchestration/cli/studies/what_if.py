"""`flexramp what-if` and `flexramp scenarios`."""

import sys
from datetime import datetime
from decimal import Decimal
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from flexramp import FlexrampError
from flexramp.readers.hints import Hints
from orchestration.cli.options import (
    DATE,
    DatesOption,
    DecimalOption,
    EncodingOption,
    FormatOption,
    HomeOption,
    HoursOption,
    open_home,
)

if TYPE_CHECKING:
    from flexramp.storage.home import Home
    from flexramp.studies.scenarios import Row, Scenario

NameArgument = Annotated[str, typer.Argument(help="The scenario's name.")]
AllOption = Annotated[bool, typer.Option("--all", help="Show rows that do not differ too. CSV and JSON always do.")]
Job = Literal["requirements", "day-ahead", "real-time", "settle"]

scenarios_app = typer.Typer(
    help="List, show and remove what-if scenarios.", no_args_is_help=True, rich_markup_mode=None
)


def what_if(
    context: typer.Context,
    name: NameArgument,
    first: Annotated[datetime, typer.Option("--date", help="The trade date, or the first of a range.", **DATE)],
    last: Annotated[datetime | None, typer.Option("--to", help="The last trade date of a range.", **DATE)] = None,
    assignments: Annotated[
        list[str] | None, typer.Option("--set", metavar="SECTION.KEY=VALUE", help="A changed setting; repeat it.")
    ] = None,
    paths: Annotated[
        list[Path] | None, typer.Option("--with", metavar="PATH", help="Other inputs, as ingest takes them; repeat it.")
    ] = None,
    job: Annotated[Job | None, typer.Option(help="The last stage. [default: as far as the inputs allow]")] = None,
    every_row: AllOption = False,
    output_format: FormatOption = "table",
    encoding: EncodingOption = None,
    dates: DatesOption = None,
    decimal: DecimalOption = None,
    hours: HoursOption = None,
    home: HomeOption = None,
) -> None:
    """Run a range with other settings or inputs, as a named scenario beside the base, and compare the two."""
    if not (assignments or paths):
        raise FlexrampError("say what is to differ from the base, with --set SECTION.KEY=VALUE or --with PATH")
    from flexramp.studies.other_inputs import OtherInputs
    from orchestration.scenario_runs import run_scenario

    opened = open_home(context, home)
    inputs = OtherInputs.read(paths or [], Hints(encoding, dates, decimal, hours))
    run_scenario(opened, name, assignments or [], first.date(), (last or first).date(), job, inputs)
    print_comparison(opened, name, output_format, every_row=every_row)


@scenarios_app.command("list")
def list_scenarios(context: typer.Context, output_format: FormatOption = "table", home: HomeOption = None) -> None:
    """Each scenario's range and changes, and whether the base has changed since."""
    from flexramp.studies import scenarios
    from orchestration.cli.output import print_rows

    opened = open_home(context, home)
    rows = [
        (
            each.name,
            each.first,
            each.last,
            scenarios.base_has_changed(opened, each),
            ", ".join([*(f"{change.setting}={change.new}" for change in each.changes), *map(str, each.inputs)]),
        )
        for each in (scenarios.describe(opened, name) for name in scenarios.names(opened))
    ]
    print_rows(["name", "first", "last", "base_changed", "changes"], rows, output_format)


@scenarios_app.command()
def show(
    context: typer.Context,
    name: NameArgument,
    every_row: AllOption = False,
    output_format: FormatOption = "table",
    home: HomeOption = None,
) -> None:
    """Print a scenario's comparison again."""
    print_comparison(open_home(context, home), name, output_format, every_row=every_row)


@scenarios_app.command()
def remove(context: typer.Context, name: NameArgument, home: HomeOption = None) -> None:
    """Delete a scenario. The base is not touched."""
    from orchestration.scenario_runs import remove_scenario

    remove_scenario(open_home(context, home), name)
    print(f"Removed scenario {name}.")


def print_comparison(home: "Home", name: str, output_format: str = "table", *, every_row: bool = False) -> None:
    from flexramp.studies import scenarios
    from flexramp.tables.scenarios import LABELS
    from orchestration.cli.output import print_notes, print_rows

    scenario, rows = scenarios.describe(home, name), scenarios.comparison(home, name)
    if output_format == "table":
        _print_heading(scenario)
        _print_measures(rows, every_row)
    else:
        # Scripts may go by position, so the newest label comes last.
        header = ["measure", *LABELS[:-1], "unit", "base", "scenario", "difference", LABELS[-1]]
        print_rows(
            header,
            ([record[name] for name in header] for record in scenarios.as_records(rows)),
            output_format,
        )
        print_notes(dict.fromkeys(r.measure.note for r in rows if r.measure.unit == "$" and r.measure.note), sys.stderr)
    print_notes([f"Warning: {caution}" for caution in scenarios.cautions(rows)], sys.stderr)
    if scenarios.base_has_changed(home, scenario):
        print("The base's settings or inputs have changed since. Run `flexramp what-if` again.", file=sys.stderr)


def _print_heading(scenario: "Scenario") -> None:
    from flexramp.vocabulary import trade_calendar

    stages = dict.fromkeys(stage for stages in scenario.stages.values() for stage in stages)
    print(f"Scenario {scenario.name} for {trade_calendar.describe(list(scenario.stages))}: {', '.join(stages)}")
    for change in scenario.changes:
        was = "as in the base" if change.old == change.new else f"in place of {change.old}"
        print(f"  {change.setting} = {change.new}, {was}")
    for given in scenario.inputs:
        print(f"  with {given}")


def _fixed(value: float | None, places: int = 2) -> Decimal | None:
    return None if value is None else Decimal(f"{round(value, places) + 0.0:.{places}f}")


def _print_scores(rows: "list[Row]", every_row: bool) -> None:
    from flexramp.studies import requirement_scores
    from orchestration.cli.output import print_notes, print_rows

    if lines := requirement_scores.scorecard(rows, every_row):
        places = dict(requirement_scores.COLUMNS.values())
        print(f"\n{requirement_scores.TITLE}")
        print_rows(
            list(lines[0]),
            [[_fixed(cell, places[name]) if name in places else cell for name, cell in line.items()] for line in lines],
        )
        print_notes([requirement_scores.NOTE])


def _print_measures(rows: "list[Row]", every_row: bool) -> None:
    from flexramp.tables.scenarios import SCORES
    from orchestration.cli.output import print_notes, print_rows

    same, noted = [], set[str]()
    for measure, group in groupby(rows, lambda row: row.measure):
        own = list(group)
        if measure.name == "coverage":
            _print_scores(rows, every_row)
        if measure.name in SCORES:
            continue
        if not (shown := [row for row in own if every_row or _fixed(row.base) != _fixed(row.scenario)]):
            same.append(measure)
            continue
        hidden = f" ({len(own) - len(shown):,} of {len(own):,} rows do not differ)" if len(shown) < len(own) else ""
        print(f"\n{measure.title}, in {measure.unit}{hidden}")
        print_rows(
            [*measure.labels, "base", "scenario", "difference", "percent"],
            [
                (*r.labels.values(), *map(_fixed, (r.base, r.scenario, r.difference)), _fixed(r.percent, 1))
                for r in shown
            ],
        )
        print_notes({measure.note} - noted - {""})
        noted.add(measure.note)
    if same:
        print()
        print_notes([f"No difference, to two places: {'; '.join(measure.title for measure in same)}."])
        print_notes({measure.note for measure in same if measure.name == "bill"} - noted)
