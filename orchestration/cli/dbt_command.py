"""`flexramp dbt`."""

from datetime import datetime
from typing import Annotated

import typer

from orchestration.cli.options import DATE, HomeOption, open_home


def dbt(
    context: typer.Context,
    arguments: Annotated[list[str], typer.Argument(help="After --, dbt's own: build, test, show, docs generate...")],
    day: Annotated[datetime | None, typer.Option("--date", help="[default: the latest that was run]", **DATE)] = None,
    home: HomeOption = None,
) -> None:
    """Run dbt on a trade date's tables, in a private database. Nothing in the store changes."""
    from assets.dbt import by_hand

    opened = open_home(context, home)
    succeeded = by_hand.run(opened, day.date() if day else by_hand.latest_date(opened), arguments)
    if succeeded and "docs" in arguments and "generate" in arguments:
        print(f"The site is in {opened.dbt / 'target'}; `flexramp dbt -- docs serve` shows it.")
    raise typer.Exit(0 if succeeded else 1)
