"""What a bill leaves out for want of an input, what it assumes in one's place, and which of its inputs are doubtful."""

from datetime import date, datetime

from duckdb import DuckDBPyConnection

from flexramp.billing.codes import description
from flexramp.billing.days import on_dates
from flexramp.plausibility.notes import summary
from flexramp.tables import sql
from flexramp.vocabulary.trade_calendar import PACIFIC, month_of
from flexramp.vocabulary.words import counted, pacific, some

_BY_CAUSE = f"""
    with by_input as (
        select charge_code, assumption, lacks, list(distinct charge) as charges,
            list(distinct resource order by resource) as resources,
            count(distinct (resource, interval_start)) as intervals, min(interval_start) as first_start,
            bool_and(interval_end - interval_start > interval 1 hour) as all_day
        from marts.settlement_gaps
        where {on_dates("$1")} and resource = coalesce($2, resource) and sc = coalesce($3, sc)
            and ($4::bigint[] is null or list_contains($4::bigint[], charge_code))
        group by all
    )
    select charge_code, assumption, resources, flatten(list(charges)) as charges, list(lacks order by lacks) as lacks,
        max(intervals) as intervals, min(first_start) as first_start, bool_and(all_day) as all_day
    from by_input group by all order by assumption nulls first, charge_code, resources
"""
# Our own market clears on a forecast as it is, though the requirements leave it out.
_FINDINGS = f"""
    select * replace (if(table_name = 'forecasts', 'kept', action) as action) from marts.input_findings
    where {on_dates("$1")} and (
        table_name in ('meter_readings', 'reported_awards', 'base_schedules') and subject = coalesce($2, subject)
        or table_name = 'forecasts' and severity = 'impossible'
            and trade_date in (select trade_date from marts.settlement_versions where {on_dates("$1")} and whole_market)
    )
"""
# A true-up payment names the resource of another coordinator, whose meters and awards are not the payee's business.
_BILLED = f"""
    select distinct trade_date, unnest([if(charge = 'ra_true_up_payment', '', resource), baa]) as subject
    from marts.settlement_lines
    where {on_dates("$1")} and sc = $2
    union select trade_date, resource from marts.settlement_gaps where {on_dates("$1")} and sc = $2
"""


def notes(
    connection: DuckDBPyConnection,
    dates: list[date],
    resource: str | None = None,
    sc: str | None = None,
    codes: list[int] | None = None,
) -> list[str]:
    """The findings in what is given about the billed resources and their BAAs, and then the gaps."""
    findings = connection.sql(_FINDINGS, params=(dates, resource)).to_arrow_table()
    if len(findings) and sc is not None:
        billed = connection.sql(_BILLED, params=(dates, sc)).to_arrow_table()
        findings = findings.join(billed, billed.column_names, join_type="left semi")
    return [*summary(findings), *of_gaps(connection, dates, resource, sc, codes)]


def of_gaps(
    connection: DuckDBPyConnection,
    dates: list[date],
    resource: str | None = None,
    sc: str | None = None,
    codes: list[int] | None = None,
) -> list[str]:
    """A sentence for each code and cause, with what was not settled first."""
    found = []
    for gap in sql.records(connection, _BY_CAUSE, dates, resource, sc, codes):
        what = f"{gap['charge_code']} ({description(gap['charges'])}) for {some(gap['resources'], 5)}"
        lacks = ", ".join(gap["lacks"])
        if gap["assumption"]:
            found.append(f"Assumed in {what}: {gap['assumption']}. It lacks {lacks}.")
        else:
            when = "" if gap["all_day"] else f"; {counted(gap['intervals'], 'line')} from {pacific(gap['first_start'])}"
            found.append(f"Not settled: {what}{when}. It lacks {lacks}.")
    return [*found, "marts.settlement_gaps lists each of these lines."] if found else []


def lacking_at(
    connection: DuckDBPyConnection, code: int, instant: datetime, resource: str | None, sc: str | None
) -> list[str]:
    """The inputs for want of which a code was not settled in the interval that holds `instant`."""
    query = """
        select distinct lacks from marts.settlement_gaps
        where charge_code = $1 and interval_start <= $2 and $2 < interval_end and assumption is null
            and resource = coalesce($3, resource) and sc = coalesce($4, sc) and trade_date between $5 and $6 order by 1
    """
    month = month_of(instant.astimezone(PACIFIC).date())  # No line is longer than that.
    found = connection.execute(query, (code, instant, resource, sc, month[0], month[-1]))
    return [lacks for (lacks,) in found.fetchall()]
