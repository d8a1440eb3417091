"""`flexramp export statement`."""

from datetime import date
from pathlib import Path

from flexramp.billing.statement_files import WRITERS, file_stems
from flexramp.billing.statements import coordinators, gap_notes, period, statement
from flexramp.storage import catalog
from flexramp.storage.files import replacing
from flexramp.storage.home import Home
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import counted, some, usd
from orchestration.cli.billing.staleness import staleness
from orchestration.cli.output import print_notes


def export_statements(
    home: Home,
    sc: str | None,
    dates: list[date],
    label: str,
    version: int | None,
    file_format: str | None,
    output: Path | None,
) -> None:
    output = output or Path("statements" if sc is None else ".")
    ending = output.suffix.lower()[1:]
    one_file = not output.is_dir() and (ending in WRITERS or output.exists() or (sc is not None and bool(ending)))
    if one_file and sc is None:
        raise FlexrampError(f"without --sc each coordinator gets a file, so --output must be a folder, not {output}")
    if one_file and ending in WRITERS:
        if file_format not in {None, ending}:
            raise FlexrampError(f"--format {file_format} does not fit the name {output}")
        file_format = ending
    file_format = file_format or "csv"
    with catalog.connect(home) as connection:
        days = period(connection, dates, version)
        everyone = coordinators(connection, days)
        if not everyone:
            raise FlexrampError(f"{label} is settled, but nobody has a line")
        if sc is not None and sc not in everyone:
            raise FlexrampError(f"{sc} has no lines for {label}; these have: {some(everyone, 20)}")
        stems = file_stems(everyone, label + (f"_v{version}" if version else ""))
        for name in everyone if sc is None else [sc]:
            path, made = (
                output if one_file else output / f"{stems[name]}.{file_format}",
                statement(connection, name, days),
            )
            with replacing(path) as temporary, temporary.open("wb") as file:
                WRITERS[file_format](made, file)
            total = sum(code.current_usd for code in made.totals)
            print(f"{path}: {counted(len(made.lines), 'line')}, adding to {usd(total)}")
        gaps = gap_notes(connection, sc, days)
    print_notes([*days.notes(), *gaps, *staleness(home, days.shown)])
