"""`flexramp synthesize`: a large synthetic market on a public network, as input files."""

import shlex
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import typer

from flexramp.vocabulary.errors import FlexrampError
from orchestration.cli.options import DATE

TRADE_DATE = "2026-09-16"
_MOST_CSV_ROWS = 50_000


class System(StrEnum):
    CALIFORNIA = "california"
    WESTERN = "western"


def synthesize(
    system: Annotated[System, typer.Argument(help="california, on CATS, or western, on wecc240.")],
    network_folder: Annotated[Path, typer.Argument(help="The folder that holds that network's files.")],
    out: Annotated[Path, typer.Argument(help="A new or empty folder for the input files.")],
    first: Annotated[
        datetime, typer.Option("--date", help="The trade date, or the first of a range.", **DATE)
    ] = TRADE_DATE,  # type: ignore[assignment]
    last: Annotated[datetime | None, typer.Option("--to", help="The last trade date of a range.", **DATE)] = None,
    seed: Annotated[int, typer.Option(min=0, help="Seed of the weather and the prices.")] = 0,
) -> None:
    """Write the input files of a large synthetic market on a public network."""
    from flexramp.stages.plan import check_range
    from solvers.synthetic.system import synthesize as synthesized

    dates = first.date(), (last or first).date()
    check_range(*dates)
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise FlexrampError(f"{out} is not an empty folder; give a new one, so that two systems are not mixed")
    tables = synthesized(system, network_folder, *dates, seed)

    out = out.resolve()
    out.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=out.parent) as scratch:  # The folder appears whole or not at all.
        written = Path(scratch, "files")
        written.mkdir()
        for name, rows in tables.items():
            if len(rows) > _MOST_CSV_ROWS:
                rows.to_parquet(written / f"{name}.parquet", index=False)
            else:
                rows.to_csv(written / f"{name}.csv", index=False)
        written.replace(out)

    counts = ", ".join(f"{len(tables.get(name, ())):,} {name}" for name in ("buses", "resources", "contingencies"))
    print(f"Wrote a synthetic market to {out}: {len(tables['baas'])} BAAs, {counts}.")
    print(f"\nNext, in a home of its own:\n  flexramp ingest {shlex.quote(str(out))}")
    print(f"  flexramp run day-ahead --date {dates[0]}")
