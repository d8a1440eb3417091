"""How a report is declared: one entry in the catalogue, and one dbt model named like its table.

A model reads stored tables with `source('store', ...)`, and gives `trade_date` and the declared columns.
A stage that has not run shows as tables with no rows, so the report is empty and has no file.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from flexramp.tables.columns import TRADE_DATE, text
from flexramp.tables.schema import Column, Rule, Table

Audience = Literal["public", "coordinator", "participant", "regulator"]
AUDIENCES: tuple[Audience, ...] = ("public", "coordinator", "participant", "regulator")

# The macro `oasis_times` gives these five. Put START in the key, and the rest among the values.
START = Column("interval_start_gmt", "instant", "Start of the interval")
END = Column("interval_end_gmt", "instant", "End of the interval")
OPR_DT = Column("opr_dt", "date", "The interval's Pacific date")
OPR_HR = Column("opr_hr", "integer", "Hour ending; the repeated autumn hour is 25", minimum=1, maximum=25)
OPR_INTERVAL = Column("opr_interval", "integer", "Place in the hour, from 1; 0 for an hour", minimum=0, maximum=12)
TIMES = (START, END, OPR_DT, OPR_HR, OPR_INTERVAL)

# In the key of every coordinator's report. A row that two may read, such as a paired LSE, is there once for each.
READER = text("sc", "The scheduling coordinator who may read the row")

# In the key of a report with original and corrected data. Every row is there as `original`, and again as
# `corrected` if a correction changed it. A file shows the latest of each, or only the originals.
DATA_VERSION = text("data_version", "As the market cleared, or as corrected", choices=("original", "corrected"))

BAA_GRP_ID = text("baa_grp_id", "Balancing authority area, or a group of them")


@dataclass(frozen=True, eq=False)
class Report:
    query: str  # OASIS's `queryname`, and the name in files and on the command line.
    title: str
    audience: Audience
    table: Table
    requirements: tuple[str, ...] = ()
    version: int = 1
    group: str = ""  # OASIS's `groupid`, if it has one.
    minutes: tuple[int, ...] = ()  # The lengths of its intervals, if it has any.
    caiso_layout: bool = False  # Whether its name and columns are CAISO's, as far as they are known.
    market: str = "N"  # In file names. N is for several markets, or none.
    # A file's headings, each with SQL on the table. By default: its columns but trade_date, in capitals.
    layout: Mapping[str, str] = field(default_factory=dict)
    xml_layout: Mapping[str, str] = field(default_factory=dict)  # Likewise, if the XML's elements differ.
    # What the model sees of tables with a trade date: that date and `days_before`, or on a month's last day, the month.
    days_before: int = 0
    monthly: bool = False
    days_ahead: int = 0  # How many days after `trade_date` its intervals may fall.

    def __post_init__(self) -> None:
        if self.audience == "coordinator" and READER.name not in self.table.key:
            raise ValueError(f"{self.query} is for coordinators, so its key needs {READER.name}")
        if self.audience in {"public", "participant"} and READER.name in self.table.names:
            raise ValueError(f"{self.query} is not private, so it cannot name a coordinator")

    @property
    def correctable(self) -> bool:
        return DATA_VERSION.name in self.table.key


def report(
    query: str,
    title: str,
    audience: Audience,
    key: tuple[Column, ...],
    *values: Column,
    rules: tuple[Rule, ...] = (),
    **options: Any,
) -> Report:
    """Its table is `report_<query>`. A key with START brings the other time columns, which come first."""
    times = TIMES if START in key else ()
    columns = (TRADE_DATE, *times, *(column for column in (*key, *values) if column not in times))
    names = (TRADE_DATE.name, *(column.name for column in key))
    table = Table(f"report_{query.lower()}", f"{title}: the {audience} report {query}.", names, columns, rules)
    return Report(query, title, audience, table, **options)
