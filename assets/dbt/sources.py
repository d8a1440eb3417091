"""Everything that the dbt project reads for a trade date, and the checked-in file that declares it."""

import json
from datetime import date
from pathlib import Path

import pyarrow as pa

from assets.comparison.figures import compared_stages
from assets.dbt import database, project
from assets.dbt.database import Parameters, Stored
from assets.publish.reports import percentiles
from assets.requirements import samples
from assets.scenarios import comparison
from assets.settlement import charges
from assets.settlement.parameters import parameters as settlement_parameters
from assets.steps import Workspace
from flexramp.settings import Settings
from flexramp.storage.home import Home
from flexramp.storage.memory import MemoryStore
from flexramp.tables import TABLES
from flexramp.tables.scenarios import READ_OF_BOTH_SIDES
from flexramp.tables.schema import SQL_TYPES, Table

FILE = project.SOURCE / "models" / "_declared.yml"

# What a run passes to its models. They are tables, not vars, so that dbt need not parse again.
RUN_SOURCES = {
    "trade_dates": "The trade dates to build.",
    "hours": "The hours of those dates.",
    "bid_settings": "The settings for bids, in one row.",
    "markets": "Each market's parameters and settings.",
    "usable_runs": "The forecast runs that each market's requirements may rest on, in order of preference.",
    "findings": "The findings in the inputs that the models read, with what is to be done about each.",
    "percentiles": "Each market's percentiles that size and bound its requirements.",
    "date_range": "The first and last trade dates of each back-test.",
    "days": "The trade dates to build, with the instant at which each starts.",
    "settlement_settings": "The settings for settlement, in one row.",
    "charges": "Each charge on each trade date: its default code, and whether it is in force.",
    "determinant_names": "The term, direction and interval length of each bill determinant, and the input that gives it.",
    "stored_settlement_lines": "The trade dates' lines as last settled.",
    "stored_settlement_changes": "Their changes so far.",
    "stored_settlement_versions": "Their versions so far.",
    "other_uncertainty_bases": "For each month that a trade date ends, the bases of its days that are not being built.",
    "other_settlement_versions": "The versions of those days.",
    "compared_stages": "The stages of a comparison with published figures, in order, and whether each is hourly.",
    "measures": "Each measure of a what-if comparison: its unit, and whether it is a mean.",
    "target_coverages": "The share of errors that each requirement is sized to cover, in a scenario and in its base.",
    **{project.of_the_base(table): f"{table.name} in a scenario's base." for table in READ_OF_BOTH_SIDES},
}


def every_parameter(workspace: Workspace, days: list[date]) -> Parameters:
    """As the steps give them. A scenario's base has no rows."""
    settings = workspace.settings
    return {
        **samples.parameters(settings, days),
        "findings": samples.input_findings(workspace, days),
        **settlement_parameters(settings, days),
        **percentiles(settings),
        **compared_stages(),
        **charges.earlier_results(workspace, days, {}),
        "date_range": pa.table({"first_date": days[:1], "trade_date": days[-1:]}),
        "measures": comparison.measures(),
        "target_coverages": comparison.target_coverages(settings, settings),
        **{project.of_the_base(table): Stored(workspace.store, table, ()) for table in READ_OF_BOTH_SIDES},
    }


def declared() -> str:
    """The sources, and the columns of the models that are stored as tables."""
    lines = [
        "# Generated from flexramp/tables by `make docs`. Do not edit.",
        "sources:",
        "  - name: store",
        "    tables:",
    ]
    lines += [line for table in TABLES.values() for line in _described(table, "      ")]
    lines += ["  - name: run", "    tables:"]
    nowhere = Workspace(Home(Path()), MemoryStore(), Settings())
    parameters = every_parameter(nowhere, [date(2026, 6, 17)])
    with database.with_sources(Path(), nowhere.store, {}, parameters, for_dbt=False) as connection:
        for name, words in RUN_SOURCES.items():
            lines += [f"      - name: {name}", f"        description: {json.dumps(words)}", "        columns:"]
            for column, kind, *_ in connection.sql(f"describe run.{name}").fetchall():
                lines.append(f'          - {{name: {column}, data_type: "{kind.lower()}"}}')
    models = {file.stem for file in (project.SOURCE / "models").rglob("*.sql")}
    lines += [
        "models:",
        *(line for table in TABLES.values() if table.name in models for line in _described(table, "  ")),
    ]
    return "\n".join(lines) + "\n"


def _described(table: Table, indent: str) -> list[str]:
    lines = [f"- name: {table.name}", f"  description: {json.dumps(table.description)}", "  columns:"]
    for column in table.columns:
        words = json.dumps(column.in_words)
        lines.append(f'    - {{name: {column.name}, data_type: "{SQL_TYPES[column.kind]}", description: {words}}}')
    return [indent + line for line in lines]
