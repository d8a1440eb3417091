"""The demo day with two kinds of mark: awkward names for the viewers' own things, and one figure for another party's."""

import io
import re
import shutil
import zipfile
from decimal import Decimal
from html import unescape

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.publication.extracts import write_extracts
from flexramp.sample import DEMO_DATE
from flexramp.storage.home import Home
from flexramp.storage.store import WHOLE, Store
from flexramp.tables import TABLES
from flexramp.vocabulary import trade_calendar
from tests.support import studies

RENAMED = {
    name: f"={name}'\"</script><b id=planted>&lt;"
    for name in ("RIVER", "GREEN_POWER", "HILLS_BATTERY", "RIDGE_SOLAR", "DAM_HYDRO", "FORK_SOLAR", "FORK", "RIVER_LAP")
}
PARTIES = {
    None: None,
    "baa": RENAMED["RIVER"],
    "coordinator": RENAMED["GREEN_POWER"],
    "regulator": None,
    "operator": None,
}
OTHER_BAA, OTHER_SC, OTHER_RESOURCE = "DESERT", "DESERT_POWER", "DUNE_SOLAR"
FIGURE = 7654321


def marked_copy(demo, folder):
    home = Home.open(folder, create=True)
    shutil.copy(demo.settings_file, home.settings_file)
    source, resources = Store(demo), Store(demo).frame(TABLES["resources"])
    theirs = pa.array(list(resources["resource"][resources["sc"] == OTHER_SC]))
    with Store(home).batch() as batch:
        for table in TABLES.values():
            keys = trade_calendar.hour_keys(DEMO_DATE) if table.hourly else [str(DEMO_DATE), WHOLE]
            for key in set(keys) & set(source.partitions(table)):
                rows = source.read(table, key)
                if table.name.startswith("report_") and not {"sc", "resource"} & set(table.names):
                    rows = rows.slice(0, 4000)  # Prices by the hundred thousand would only slow the tests.
                batch.write(table, key, _renamed(_planted(table, rows, theirs)))
    write_extracts(home, DEMO_DATE)
    studies.write_backtest(home, RENAMED["RIVER"])
    studies.write_scenario(home, {OTHER_SC: (FIGURE, 0), RENAMED["GREEN_POWER"]: (1, 2)})
    return home


def _planted(table, rows, theirs):
    """Every quantity and amount of the other coordinator and its resources, and every statement but the viewer's."""
    if table.name in ("settlement_lines", "settlement_changes"):
        chosen = pc.not_equal(rows["sc"], "GREEN_POWER")
    elif "sc" in table.names:
        chosen = pc.equal(rows["sc"], OTHER_SC)
    elif "resource" in table.names:
        chosen = pc.is_in(rows["resource"], theirs)
    else:
        return rows
    for place, column in enumerate(table.columns):
        if column.kind in ("float", "decimal", "money"):
            old = rows[column.name]
            figure = pa.scalar(float(FIGURE) if column.kind == "float" else Decimal(FIGURE), old.type)
            rows = rows.set_column(
                place, column.name, pc.if_else(pc.and_kleene(pc.is_valid(old), chosen.fill_null(False)), figure, old)
            )
    return rows


def _renamed(rows):
    old, new = pa.array(RENAMED), pa.array(RENAMED.values())
    columns = [pc.coalesce(new.take(pc.index_in(c, old)), c) if pa.types.is_string(c.type) else c for c in rows.columns]
    return pa.table(columns, rows.column_names)


def files_in(reply):
    """The text of a reply by its type, or of each member of a zip or a workbook by its name."""
    if not reply.content.startswith(b"PK"):
        return {reply.headers.get("content-type", "").partition(";")[0]: reply.text}
    with zipfile.ZipFile(io.BytesIO(reply.content)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def links_in(text):
    return [unescape(link) for link in re.findall(r'<a [^>]*href="(/[^"#]*)', text)]
