"""Every table's declaration, the marts that show them, and the tools to handle their rows as SQL or arrays."""

from flexramp.tables import (
    advisory,
    backtests,
    bids,
    comparison,
    coordinators,
    findings,
    forecasts,
    market_results,
    master_file,
    network,
    operations,
    published,
    published_requirements,
    real_time,
    reports,
    requirements,
    resources,
    samples,
    scenarios,
    seams,
    settlement,
    sufficiency,
    valuation,
)
from flexramp.tables.schema import Table

TABLES: dict[str, Table] = {
    table.name: table
    for module in (
        forecasts,
        findings,
        samples,
        requirements,
        network,
        resources,
        coordinators,
        master_file,
        bids,
        real_time,
        sufficiency,
        published,
        published_requirements,
        operations,
        backtests,
        comparison,
        valuation,
    )
    for table in vars(module).values()
    if isinstance(table, Table)
} | {table.name: table for table in (*market_results.DAY_AHEAD.values(), *market_results.REAL_TIME.values())}
TABLES |= {
    table.name: table for table in (*settlement.INPUTS, *settlement.QUALITY, *settlement.OWN, *settlement.SETTLED)
}
TABLES |= {table.name: table for table in advisory.ADVISORY.values()}
TABLES |= {table.name: table for table in reports.REPORT_TABLES}
TABLES[scenarios.SCENARIO_COMPARISON.name] = scenarios.SCENARIO_COMPARISON
TABLES |= {table.name: table for table in seams.TABLES}

# What users supply. Every other table is built from these and the settings.
INGESTED = (
    *(table for table in vars(forecasts).values() if isinstance(table, Table)),
    *(table for module in (network, resources, bids, real_time, published, settlement) for table in module.INPUTS),
    *published_requirements.INPUTS,
    operations.OVERRIDES,
)
