"""What is wrong or doubtful in the inputs. Each stage keeps its own part, and one mart shows them all."""

from flexramp.tables.columns import INTERVAL_START, TRADE_DATE, text
from flexramp.tables.schema import Column, Table

MART = "input_findings"

_COLUMNS = (
    TRADE_DATE.but(description="Pacific trade date of the input row; the partition"),
    text("table_name", "The input table"),
    text("subject", "The BAA, resource or other name that the row is about"),
    INTERVAL_START.but(description="Start of the row's interval; empty if it has none", nullable=True),
    text("finding", "What kind of fault it is; docs/explanation/plausibility.md lists them"),
    text("detail", "The fault in words"),
    text("series", "Which of its values: the column, after the row's run and product if it has them", nullable=True),
    text("severity", "Whether the value cannot be true, or only looks wrong", choices=("impossible", "suspect")),
    text("action", "Whether the results rest on the value", choices=("kept", "left_out")),
    Column("value_mw", "float", "The value, where it is one of power or energy", "MW", True, may_be_unstored=True),
)


def findings_table(name: str) -> Table:
    """A stored part of `marts.input_findings`."""
    return Table(
        name,
        "Input values that are impossible or suspect, and what was done about each.",
        key=("trade_date", "table_name", "subject", "series", "interval_start", "finding"),
        columns=_COLUMNS,
        part_of=MART,
    )


HISTORY_FINDINGS = findings_table("history_findings")  # In a day's forecasts and realised values.
MARKET_NAME_FINDINGS = findings_table("market_name_findings")  # Names in what the requirements and markets read.
SETTLEMENT_NAME_FINDINGS = findings_table("settlement_name_findings")
OUTLOOK_FINDINGS = findings_table("outlook_findings")  # In its forecasts of two to seven days ahead.
SCHEDULE_FINDINGS = findings_table("schedule_findings")  # In the base schedules and resource forecasts of a market.
BILL_FINDINGS = findings_table("bill_findings")  # In meter readings, and in a participant's awards and schedules.
