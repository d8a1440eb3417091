"""A settlement line with its working and the determinants behind it, for any charge."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import Any

from duckdb import DuckDBPyConnection

from flexramp.billing import gaps, versions
from flexramp.billing.codes import interval_end
from flexramp.billing.days import not_settled, settled_days
from flexramp.tables import sql
from flexramp.tables.dated import in_force_sql
from flexramp.tables.schema import Column
from flexramp.tables.settlement import CHARGES, DETERMINANTS
from flexramp.tables.settlement.ledger import ALLOCATIONS
from flexramp.tables.settlement.participant import DETERMINANT_ALIASES
from flexramp.tables.settlement.topic import Charge
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.trade_calendar import PACIFIC
from flexramp.vocabulary.words import pacific, some

Row = dict[str, Any]
_IDENTITY = ("trade_date", "interval_start", "charge", "product", "direction", "pool", "sc", "baa", "resource")


@dataclass(frozen=True)
class Explanation:
    line: Row  # Of settlement_lines.
    charge: Charge
    columns: list[Column]  # Of the working, without those that only repeat the line.
    working: list[Row]
    # Each has a `source`: supplied, markets, or the participant's input. A supplied one has the value that it
    # `replaced`, if any, and the source of that as `replaced_source`.
    determinants: list[Row]
    absent: list[str]  # The names that the charge reads and that have no row.
    assumptions: tuple[str, ...] = ()  # What it rests on for want of an input.
    removal: str | None = None  # When and why a resettlement removed the line. Its amount is then zero.


class _NoLine(FlexrampError):
    """The latest version has nothing for that party, code and interval."""


def explain_charge(
    connection: DuckDBPyConnection, code: int, instant: datetime, resource: str | None = None, sc: str | None = None
) -> list[Explanation]:
    """One party's lines of a code, in the interval that holds `instant`."""
    lines = _lines(connection, code, instant.astimezone(UTC), resource, sc)
    return [_explain_line(connection, line) for line in lines]


def explain_with_removed(
    connection: DuckDBPyConnection,
    code: int,
    instant: datetime,
    resource: str | None = None,
    sc: str | None = None,
    baa: str | None = None,
) -> list[Explanation]:
    """As `explain_charge`, in one BAA if it is given, and followed by the party's lines that a resettlement removed."""
    instant = instant.astimezone(UTC)
    gone = versions.removals(connection, versions.changes(connection, code, instant, resource, sc, baa))
    if sc is not None and resource is None and (own := [each for each in gone if not each.line["resource"]]):
        gone, resource = own, ""
    try:
        lines = [line for line in _lines(connection, code, instant, resource, sc) if baa in (None, line["baa"])]
    except _NoLine:
        if not gone:
            raise
        lines = []
    if lines:
        gone = [each for each in gone if all(each.line[name] == lines[0][name] for name in ("resource", "sc"))]
    _require_one_party([each.line for each in gone], code, instant)
    removed = [replace(_explain_line(connection, each.line), removal=each.words, assumptions=()) for each in gone]
    return [*(_explain_line(connection, line) for line in lines), *removed]


def _explain_line(connection: DuckDBPyConnection, line: Row) -> Explanation:
    charge = CHARGES[line["charge"]]
    working, names = _working(connection, charge, line), _names(charge)
    known = line | {"direction": charge.direction}
    columns = [
        column
        for column in (charge.detail.columns if charge.detail else ())
        if column.name not in _IDENTITY or any(row[column.name] != known[column.name] for row in working)
    ]
    given = _determinants(connection, names, line, charge.minutes)
    absent = [name for name in names if all(row["name"] != name for row in given)]
    return Explanation(line, charge, columns, working, given, absent, _assumptions(connection, line))


def _lines(
    connection: DuckDBPyConnection, code: int, instant: datetime, resource: str | None, sc: str | None
) -> list[Row]:
    day = instant.astimezone(PACIFIC).date()
    if not settled_days(connection, [day]):
        raise not_settled([day])
    whose = "trade_date = $1 and resource = coalesce($2, resource) and sc = coalesce($3, sc)"
    query = f"from marts.settlement_lines where {whose} and charge_code = $4 order by all"
    of_day = sql.records(connection, query, day, resource, sc, code)
    party = "".join(f" {word} {name}" for word, name in (("for", resource), ("of" if resource else "for", sc)) if name)
    lines = [
        line
        for line in of_day
        if line["interval_start"] <= instant < interval_end(line["interval_start"], CHARGES[line["charge"]].minutes)
    ]
    if not lines and (lacking := gaps.lacking_at(connection, code, instant, resource, sc)):
        raise _NoLine(f"{code}{party} at {pacific(instant)} was not settled: it lacks {', '.join(lacking)}")
    if not of_day:
        query = f"select distinct charge_code from marts.settlement_lines where {whose} order by 1"
        codes = [found for (found,) in connection.execute(query, (day, resource, sc)).fetchall()]
        others = f"; there are lines of {some(codes, 50)}" if codes else ", nor of any other code"
        raise _NoLine(f"{day} has no line of {code}{party}{others}")
    if not lines:
        nearest = min((line["interval_start"] for line in of_day), key=lambda start: abs(start - instant))
        raise _NoLine(
            f"there is no line of {code}{party} at {pacific(instant)}, so it is $0.00; the nearest is at {pacific(nearest)}"
        )
    if sc is not None and resource is None:  # The coordinator's own, if it has any.
        lines = [line for line in lines if not line["resource"]] or lines
    _require_one_party(lines, code, instant)
    return sorted(lines, key=lambda line: list(CHARGES).index(line["charge"]))


def _require_one_party(lines: list[Row], code: int, instant: datetime) -> None:
    for name in ("resource", "sc"):
        if len(names := sorted({line[name] for line in lines})) > 1:
            choices = some((found or "''" for found in names), 20)
            raise FlexrampError(f"{code} has several lines at {pacific(instant)}; choose with --{name}: {choices}")


def _assumptions(connection: DuckDBPyConnection, line: Row) -> tuple[str, ...]:
    query = """
        select distinct assumption || '. It lacks ' || lacks from marts.settlement_gaps
        where trade_date = $1 and resource = $2 and charge = $3 and assumption is not null
            and interval_start <= $4 and $4 < interval_end order by 1
    """
    found = connection.execute(query, [line[name] for name in ("trade_date", "resource", "charge", "interval_start")])
    return tuple(words for (words,) in found.fetchall())


def _working(connection: DuckDBPyConnection, charge: Charge, line: Row) -> list[Row]:
    if (table := charge.detail) is None:
        return []
    day, start = line["trade_date"], line["interval_start"]
    conditions: dict[str, Any] = {
        "trade_date >= ?": day.replace(day=1) if charge.monthly else day,
        "trade_date <= ?": day,
    }
    if "interval_start" in table.names and not charge.monthly:
        conditions |= {"interval_start >= ?": start, "interval_start < ?": interval_end(start, charge.minutes)}
    wanted = {name: line[name] for name in _IDENTITY[2:] if name in line} | {"direction": charge.direction}
    wanted[charge.pool_column] = wanted.pop("pool")
    if table is ALLOCATIONS:
        # What nobody could be charged stays under the charge that it was meant for.
        kept = charge.name == "unallocated"
        conditions["(weight is null) = ?"] = kept
        if kept:
            del wanted["charge"]
            conditions["list_contains(?, charge)"] = [
                n for n, other in CHARGES.items() if other.product == line["product"]
            ]
    for column in table.columns:
        value = wanted.get(column.name)
        if column.name == "sc" and column.name not in table.key and line["resource"]:
            continue  # A resource's working names its owner, and the line may be someone else's.
        if value and (column.name in table.key or column.name == "sc") and value in (column.choices or (value,)):
            conditions[f"{column.name} = ?"] = value
    order = ", ".join(map(sql.identifier, table.key))
    query = f"from marts.{table.mart} where {' and '.join(conditions)} and ({charge.detail_where or 'true'}) order by {order}"
    rows = sql.records(connection, query, *conditions.values())
    # A coordinator's own line has its own rows, or else is worked out from those of its resources.
    return [row for row in rows if row.get("resource") == line["resource"]] or rows


def _names(charge: Charge) -> list[str]:
    """Working that holds both directions in one row needs the determinants of both."""
    apart = charge.detail is None or {"direction", "product", "charge"} & set(charge.detail.key)
    directions = ("", charge.direction) if charge.direction and apart else ("", "up", "down")
    return [
        name
        for term in charge.terms
        for name, known in DETERMINANTS.items()
        if known.term == term and known.direction in directions
    ]


def source_of(row: Row, replaced: str) -> str:
    """Where a determinant came from, in words. `replaced` is the value that it replaced, as it is to be shown."""
    if row["replaced"] is None:
        return str(row["source"])
    if row["replaced_source"] == "markets":
        return f"{row['source']}, in place of the markets' {replaced}"
    return f"{row['source']}, in place of {replaced} from {row['replaced_source']}"


def _determinants(connection: DuckDBPyConnection, names: list[str], line: Row, minutes: int) -> list[Row]:
    start = line["interval_start"]
    rows = sql.records(
        connection,
        f"""
        with given as (
            select *, 'supplied' as source, 1 as rank from marts.bill_determinants
            union all
            select own.* replace (
                    our_name as name, (value::decimal(28, 9) * factor::decimal(28, 9))::decimal(18, 9) as value,
                    case
                        when resource is not null then resource
                        when list_contains($7::varchar[], our_name) then '/' || baa
                        else subject
                    end as subject
                ),
                'supplied as ' || name, 1
            from marts.bill_determinants as own join {in_force_sql(DETERMINANT_ALIASES, "$1")}
                on lower(name) = lower(their_name)
            union all select *, 'markets', 2 from marts.market_determinants
            union all select * exclude (source), source, 2 from marts.participant_determinants
        )
        select name, coalesce(any_value(resource), trim(subject, '/')) as subject, attribute, interval_start,
            arg_min(value, rank) as value, arg_min(source, rank) as source,
            if(count(*) > 1, arg_max(value, rank), null) as replaced,
            if(count(*) > 1, arg_max(source, rank), null) as replaced_source
        from given
        where trade_date = $1 and list_contains($2::varchar[], name) and interval_start < $3 and case
            when resource is not null and $4 <> '' then resource = $4
            when resource is not null then $5 in (sc, 'MARKET_OPERATOR') and $6 in ('', baa)
            else split_part(subject, '/', 1) = '' and ($6 = '' or subject in ('/', '/' || $6)) or sc = $5 and $6 in ('', baa)
        end
        group by name, given.subject, attribute, interval_start
        order by list_position($2::varchar[], name), subject, attribute, interval_start
        """,
        *(line["trade_date"], names, interval_end(start, minutes), line["resource"], line["sc"], line["baa"]),
        [name for name in names if DETERMINANTS[name].of == "baa"],
    )
    return [row for row in rows if interval_end(row["interval_start"], DETERMINANTS[row["name"]].minutes) > start]
