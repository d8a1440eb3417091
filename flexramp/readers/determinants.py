"""Bill determinants: a layout whose rows are checked against what each name means."""

import difflib

import pandas as pd

from flexramp.readers.sheets import Sheet
from flexramp.readers.values import refuse
from flexramp.tables.settlement import DETERMINANTS
from flexramp.tables.settlement.topic import DAY, RESOURCE_TYPES
from flexramp.vocabulary import trade_calendar

_SPELLINGS = {name.lower(): name for name in DETERMINANTS}
# The guide leaves the m out of this one name, which users put back.
_SPELLINGS |= {name.replace("ba15resource", "ba15mresource"): known for name, known in _SPELLINGS.items()}
_SUBJECTS = {"resource": ("resource",), "sc": ("sc", "baa"), "baa": ("baa",), "market": ()}


def completed(sheet: Sheet, rows: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """`rows` with their names spelt as declared and their subjects, and notices of what no charge code will use."""
    names = rows["name"].map({name: _SPELLINGS.get(name.lower(), name) for name in rows["name"].unique()})
    sc_and_baa = rows["sc"].fillna("") + "/" + rows["baa"].fillna("")
    rows = rows.assign(
        name=names, resource_type=rows["resource_type"].str.upper(), subject=rows["resource"].fillna(sc_and_baa)
    )
    notices = []
    for name, given in rows.groupby("name"):
        if name in DETERMINANTS:
            rows.loc[given.index, "subject"] = _subjects(sheet, str(name), given)
        else:
            close = difflib.get_close_matches(str(name), DETERMINANTS, n=1, cutoff=0.9)
            notices.append(f"{name} (did you mean {close[0]}?)" if close else str(name))
    if notices:
        notices.sort(key=lambda notice: "?" not in notice)
        more = f" and {len(notices) - 10} more" if len(notices) > 10 else ""
        notices = [f"{sheet.name}: kept, but no charge code reads {', '.join(notices[:10])}{more}"]
        notices[0] += "; determinant_aliases can say what a name stands for"
    if strange := sorted(set(rows["resource_type"].dropna().unique()) - set(RESOURCE_TYPES)):
        notices.append(
            f"{sheet.name}: resource_type {', '.join(strange)} is none of {', '.join(RESOURCE_TYPES)}, "
            "so nothing of such a resource is rescinded"
        )
    return rows, notices


def with_known_aliases(sheet: Sheet, rows: pd.DataFrame) -> pd.DataFrame:
    """`rows` of determinant_aliases, with our names spelt as declared."""
    theirs, ours = rows["their_name"].str.lower(), rows["our_name"].str.lower().map(_SPELLINGS)
    refuse(sheet, "their_name", theirs.isin(list(_SPELLINGS)), "is one of our own names, so it needs no alias")
    if ours.isna().any():
        close = difflib.get_close_matches(rows["our_name"][ours.isna()].iloc[0], DETERMINANTS, n=1)
        hint = f"did you mean {close[0]}?" if close else "docs/reference/charge-codes.md lists them"
        refuse(sheet, "our_name", ours.isna(), f"is no bill determinant; {hint}")
    return rows.assign(our_name=ours)


def minutes(names: pd.Series) -> pd.Series:
    """The length of each name's intervals; NaN for a name that no charge code reads."""
    known = {name: _SPELLINGS[name.lower()] for name in names.unique() if name.lower() in _SPELLINGS}
    return names.map({name: DETERMINANTS[spelt].minutes for name, spelt in known.items()}).astype("float64")


def _subjects(sheet: Sheet, name: str, rows: pd.DataFrame) -> pd.Series:
    determinant, starts = DETERMINANTS[name], rows["interval_start"]
    if determinant.minutes == DAY:
        local = starts.dt.tz_convert(trade_calendar.ZONE)
        refuse(sheet, "interval_start", local != local.dt.normalize(), f"is not the midnight that daily {name} needs")
    else:
        off_grid = starts != starts.dt.floor(f"{determinant.minutes}min")
        refuse(
            sheet, "interval_start", off_grid, f"does not start one of {name}'s {determinant.minutes}-minute intervals"
        )
    if determinant.unit == "flag":
        refuse(sheet, "value", ~rows["value"].isin((0, 1)), f"is not the 0 or 1 that {name} needs")
    if not determinant.attribute:
        refuse(sheet, "attribute", rows["attribute"] != "", f"is given, but {name} has one value an interval")
    if determinant.of != "resource":
        refuse(sheet, "resource", rows["resource"].notna(), f"is given, but {name} is not a resource's")
    for column in (columns := _SUBJECTS[determinant.of]):
        if rows[column].isna().any():
            raise sheet.fault(f"{name} needs a value here", rows[column].isna().idxmax(), column)
    if determinant.of == "resource":
        return rows["resource"]
    sc, baa = (rows[column] if column in columns else "" for column in ("sc", "baa"))
    return sc + pd.Series("/", rows.index) + baa
