"""Every declared input, made up from its schema and saved as people save files."""

import csv
import io
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pandas as pd
import pytest

from flexramp.readers.layouts import LAYOUTS
from flexramp.vocabulary.trade_calendar import PACIFIC
from tests.support.reading import read, workbook

# Where the values that rise from column to column would break a table's rule.
FIXED = {"dispatch_minutes": 5, "month": date(2026, 1, 1), "max_soc_mwh": 900000.5, "our_name": "BAADailyHostFlag"}
FIXED |= {"voltage_setpoint_pu": 1.25, "tap_ratio": 1.25}
DERIVED = {"subject"}


def made_up(column, place, row):
    if column.name in FIXED:
        return FIXED[column.name]
    if column.choices:
        return column.choices[0]
    number = 0.25 if column.maximum == 1 else 1000 * (place + 1) + row + 0.5
    return {
        "text": f"Peñón {place}{'ab'[row]}",
        "float": number,
        "decimal": Decimal(number),
        "integer": place + row + 1,
        "boolean": bool(row),
        "date": date(2026, 6, 13) + timedelta(place + row),
        "instant": datetime(2026, 6, 17, 20, tzinfo=UTC) + timedelta(hours=place + row),
    }[column.kind]


def grid(columns, rows, heading=str, choice=str, **spell):
    spell = {kind: spell.get("number") for kind in ("float", "decimal")} | spell

    def cell(column, value):
        return None if value is None else (choice if column.choices else spell.get(column.kind) or str)(value)

    return [[heading(c.name) for c in columns], *([cell(c, row[c.name]) for c in columns] for row in rows)]


def text(lines, separator=",", end="\n"):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator, lineterminator=end).writerows(lines)
    return buffer.getvalue()


def pacific(form):
    return lambda moment: moment.astimezone(PACIFIC).strftime(form)


def local(moment):
    return moment.astimezone(PACIFIC).replace(tzinfo=None)


def serial(moment):
    return str((pd.Timestamp(moment) - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1))


def american_excel(columns, rows):
    spell = {"date": "{:%m/%d/%Y}".format, "instant": pacific("%m/%d/%Y %I:%M %p"), "number": "{:,}".format}
    header, *body = grid(columns, rows, lambda name: name.replace("_", " ").title(), str.upper, **spell)
    return text([["Our inputs"], [], header, body[0], [""] * len(header), body[1], []], end="\r\n").encode("cp1252")


def european_excel(columns, rows):
    swapped = str.maketrans(",.", ".,")
    spell = {"date": "{:%d.%m.%Y}".format, "instant": pacific("%d.%m.%Y %H:%M")}
    lines = grid(columns, rows, str.upper, str.title, number=lambda n: f"{n:,}".translate(swapped), **spell)
    return ("sep=;\r\n" + text(lines, ";", "\r\n")).encode("utf-8-sig")


def unicode_text(columns, rows):
    spell = {
        "date": "{:%d-%b-%Y}".format,
        "instant": pacific("%B %d, %Y %H:%M %Z"),
        "boolean": ("No", "Yes").__getitem__,
    }
    return text(grid(columns[::-1], rows, lambda name: name.title().replace("_", ""), **spell), "\t").encode("utf-16")


def unmarked_utf16_with_lost_formats(columns, rows):
    spell = {"date": serial, "instant": lambda moment: serial(local(moment)), "number": "{:.8E}".format}
    return text(grid(columns, rows, lambda name: name.replace("_", "\n"), **spell), "|", "\r\n").encode("utf-16-be")


def hours_ending(columns, rows):
    starts = [local(row["interval_start"]) for row in rows]
    times = [["Trade Date", "Hour Ending", "Interval"], *([f"{s:%Y-%m-%d}", f"HE{s.hour + 1}", 1] for s in starts)]
    others = grid([column for column in columns if column.name != "interval_start"], rows)
    return text([*time, *rest] for time, rest in zip(times, others, strict=True))


def second_sheet(columns, rows):
    native = dict.fromkeys(("number", "integer", "boolean", "date"), lambda value: value)
    return workbook([["Notes"]], [["Our inputs"], [], *grid(columns, rows, str.title, instant=local, **native)])


def parquet(columns, rows):
    return pd.DataFrame(rows).astype({columns[0].name: "category"}).to_parquet()


FORMS = (american_excel, european_excel, unicode_text, unmarked_utf16_with_lost_formats, second_sheet, parquet)


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.table.name)
def test_every_form_gives_the_rows_that_were_saved(layout):
    columns = [column for column in layout.columns if column.name not in DERIVED]
    rows = [{column.name: made_up(column, place, row) for place, column in enumerate(columns)} for row in (0, 1)]
    if "subject" in layout.table.names:
        rows = [row | {"resource_type": "GEN"} for row in rows]
    if "initial_mw" in layout.table.names:  # One begins online, and the other offline.
        rows[0] |= {"initial_mw": rows[0]["pmin_mw"], "initial_offline_minutes": None}
        rows[1] |= {"initial_mw": None, "initial_online_minutes": None}
        rows = [row | {"min_end_of_day_mwh": None, "max_end_of_day_mwh": None} for row in rows]  # Neither is storage.
    if "regulating_min_mw" in layout.table.names:
        rows = [
            row | {"regulating_min_mw": row["pmin_mw"] + 1, "regulating_max_mw": row["pmax_mw"] - 1} for row in rows
        ]
    if layout.table.name == "congestion_distribution_factors":  # Each row is a limit's only one.
        rows = [row | {"factor": 1.0} for row in rows]
    for form in (*FORMS, *([hours_ending] if "interval_start" in rows[0] else [])):
        name, found = read(form(columns, rows))
        assert name == layout.table.name, form.__name__
        assert [{name: row[name] for name in rows[0]} for row in found] == rows, form.__name__
