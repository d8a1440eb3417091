"""A comparison with the published figures, summed up for the command and the portal."""

from dataclasses import dataclass

import pyarrow as pa

from flexramp.tables import sql
from flexramp.tables.comparison import OUTCOMES
from flexramp.vocabulary.words import counted, some

# With nothing but prices at a node that we do not have, a row is that node's. They are counted, and not listed.
_IS_A_STRANGE_NODE = "bool_and(outcome = 'published_only' and not_ours = 'price' and not_published is null)"
_BY_BAA = f"""
    select market, baa, count(*) as intervals, {{counts}},
        string_agg(distinct first_stage, ', ' order by first_stage) as first_stage
    from compared group by market, baa having not {_IS_A_STRANGE_NODE} order by market, baa
"""
_STRANGE_NODES = f"select distinct baa from compared group by market, baa having {_IS_A_STRANGE_NODE} order by baa"
_FIRST_DIFFERENCES = """
    select
        market, baa, first_stage, count(*) over same_stage as intervals,
        strftime(timezone('America/Los_Angeles', interval_start), '%Y-%m-%d %H:%M') as first_at,
        concat_ws(' ', nullif(direction, ''), nullif(subject, ''), figure) as figure,
        printf('%.8g', ours) as ours, printf('%.8g', published) as published, printf('%.1g', tolerance) as tolerance
    from compared where outcome = 'differs'
    window same_stage as (partition by market, baa, first_stage)
    qualify interval_start = min(interval_start) over same_stage
    order by market, baa, interval_start
"""
_MISSING = """
    with by_baa as (
        select market, baa, {column} as stages, count(*) as intervals from compared
        where {column} is not null and not list_contains(?, baa) group by all
    )
    select market, stages, intervals, list(baa order by baa) from by_baa group by all order by market, intervals desc, stages
"""
_SIDES = {"not_published": "Not published", "not_ours": "Published, but missing on our side"}


@dataclass(frozen=True)
class Summary:
    by_baa: pa.Table  # How many intervals of each market and BAA had each outcome.
    first_differences: pa.Table  # For each market, BAA and stage, the first interval that parts there.
    not_compared: dict[str, list[str]]  # By the side that lacks them, the stages that only the other has.
    notes: list[str]  # The last is the verdict.


def summarise(intervals: pa.Table) -> Summary:
    """Of some rows of compared_intervals."""
    outcomes = intervals["outcome"].to_pylist()
    counts = {outcome: outcomes.count(outcome) for outcome in OUTCOMES}
    shown = [outcome for outcome in OUTCOMES if counts[outcome] or outcome in ("equal", "differs")]
    columns = ", ".join(f"count_if(outcome = '{each}')::bigint as {each}" for each in shown)
    not_compared = {}
    with sql.cursor() as connection:
        connection.register("compared", intervals)
        by_baa = connection.sql(_BY_BAA.format(counts=columns)).to_arrow_table()
        first_differences = connection.sql(_FIRST_DIFFERENCES).to_arrow_table()
        nodes = [node for (node,) in connection.sql(_STRANGE_NODES).fetchall()]
        for column, title in _SIDES.items():
            if missing := connection.execute(_MISSING.format(column=column), [nodes or [""]]).fetchall():
                not_compared[title] = [
                    f"{market} {some(baas)} ({counted(count, 'interval')}): {stages}"
                    for market, stages, count, baas in missing
                ]
    notes = [f"We have no prices at {counted(len(nodes), 'published node')}: {some(nodes, 5)}."] if nodes else []
    return Summary(by_baa, first_differences, not_compared, [*notes, _verdict(counts)])


def _verdict(counts: dict[str, int]) -> str:
    compared = counts["equal"] + counts["differs"] + counts["partly_compared"]
    if counts["differs"]:
        return f"They differ in {counts['differs']:,} of the {counted(compared, 'interval')} that both sides have."
    if not compared:
        return "Nothing was compared: no figure is on both sides."
    if lacking := counts["partly_compared"] + counts["published_only"]:
        return (
            "Every figure that both sides have is equal. "
            f"Some published figures have none of ours beside them, in {counted(lacking, 'interval')}."
        )
    return f"Every published figure equals ours, in {counted(compared, 'interval')}."
