"""What our own market's bills rest on in place of real meters and real-time forecasts."""

from collections.abc import Iterator
from datetime import date

from duckdb import DuckDBPyConnection

from flexramp.vocabulary.words import counted


def stand_ins(
    connection: DuckDBPyConnection, first: date, last: date, resource: str | None = None, sc: str | None = None
) -> Iterator[str]:
    """`resource` and `sc` narrow the resources that are counted."""
    [(resources, simulated, estimated)] = connection.execute(
        """
        select count(distinct resource), count(distinct resource) filter (source = 'simulated'),
            count(distinct resource) filter (source = 'estimated')
        from marts.settled_energy
        where trade_date between ? and ? and resource = coalesce(?, resource) and sc = coalesce(?, sc)
        """,
        (first, last, resource, sc),
    ).fetchall()
    for count, words in ((simulated, "Meters are simulated"), (estimated, "Gaps in meter readings are estimated")):
        if count:
            yield f"{words} for {count:,} of {counted(resources, 'resource')} (see marts.settled_energy)."
    query = "from marts.market_notices where trade_date between ? and ? and notice = 'day_ahead_forecast' limit 1"
    if connection.execute(query, (first, last)).fetchone():
        yield "Real time used day-ahead forecasts, since there were no real-time ones (see marts.market_notices)."
