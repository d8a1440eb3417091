"""`flexramp explain charge`."""

from datetime import datetime
from decimal import Decimal
from itertools import groupby
from typing import Any

from flexramp.billing.explain import Explanation, explain_with_removed, source_of
from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.tables.settlement import DETERMINANTS
from flexramp.vocabulary.trade_calendar import PACIFIC
from flexramp.vocabulary.words import counted, pacific, usd
from orchestration.cli.billing.staleness import staleness
from orchestration.cli.explain import instant
from orchestration.cli.output import print_notes, print_rows

_SIDE_BY_SIDE = 4  # Rows of working.
_MOST = 24  # Rows of working, or of one determinant.


def print_explanation(
    home: Home, code: int, interval: str, resource: str | None, sc: str | None, *, every_row: bool
) -> None:
    with catalog.connect(home) as connection:
        found = explain_with_removed(connection, code, instant(interval), resource, sc)
    first, total = found[0].line, sum(each.line["amount_usd"] for each in found)
    party = " of ".join(filter(None, [first["resource"], first["sc"]]))
    kind = ", a payment" if total < 0 else ", a charge" if total > 0 else ""
    when = f"{pacific(first['interval_start'])} (version {first['version']})"
    print_notes([f"{code} for {party} at {when} is {usd(total)}{kind}.", *staleness(home, [first["trade_date"]])])
    most = None if every_row else _MOST
    for position, each in enumerate(found):
        line = each.line
        place = ", ".join(f"{word} {line[word.lower()]}" for word in ("product", "pool", "BAA") if line[word.lower()])
        print()
        print_notes(
            [f"{usd(line['amount_usd'])}: {each.charge.description} ({place})", f"Formula: {each.charge.formula}"]
        )
        print_notes([each.removal] if each.removal else [])
        print_notes(f"Assumed: {words}." for words in each.assumptions)
        if all(each.working != later.working for later in found[position + 1 :]):
            _working(each, most)
    _determinants(found, most)


def _cell(value: Any) -> Any:
    if isinstance(value, datetime):
        return f"{value.astimezone(PACIFIC):%H:%M %Z}"
    return value.normalize() if isinstance(value, Decimal) else value


def _working(each: Explanation, most: int | None) -> None:
    if not each.working or not each.charge.detail:
        return
    print()
    print_notes([f"From marts.{each.charge.detail.mart}. {each.charge.detail.description}"])
    rows = [[_cell(row[column.name]) for column in each.columns] for row in each.working]
    if len(rows) > _SIDE_BY_SIDE:
        print_rows([column.name for column in each.columns], rows[:most])
        _left_out(len(rows) - len(rows[:most]))
        print()
        rows = []
    print_rows(
        ["column", *["value"] * len(rows), "unit", "meaning"],
        [(c.name, *(row[n] for row in rows), c.unit, c.description) for n, c in enumerate(each.columns)],
    )


def _determinants(found: list[Explanation], most: int | None) -> None:
    unique = {tuple(row.values()): row for each in found for row in each.determinants}
    given = [row for _, rows in groupby(unique.values(), lambda row: row["name"]) for row in list(rows)[:most]]
    if given:
        shown = ["name"]
        shown += ["subject"] if any(row["subject"] != found[0].line["resource"] for row in given) else []
        shown += ["attribute"] if any(row["attribute"] for row in given) else []
        shown += ["interval_start", "value"]
        print("\nDeterminants")
        print_rows(
            [*shown, "unit", "source", "meaning"],
            [
                (*(_cell(row[name]) for name in shown), known.unit, _source(row), known.description)
                for row in given
                for known in [DETERMINANTS[row["name"]]]
            ],
        )
        _left_out(len(unique) - len(given))
    names = {row["name"] for row in given}
    if absent := [name for name in dict.fromkeys(name for each in found for name in each.absent) if name not in names]:
        print()
        print_notes([f"Read if given, but absent here: {', '.join(absent)}"])


def _source(row: dict[str, Any]) -> str:
    return source_of(row, f"{_cell(row['replaced'] or Decimal(0)):f}")


def _left_out(count: int) -> None:
    if count:
        print(f"--all shows {counted(count, 'more row')}.")
