"""A sheet's cells as typed values. What could be read two ways is refused, never guessed."""

import re
from functools import cache

import numpy as np
import pandas as pd
import pyarrow as pa

from flexramp.readers import times
from flexramp.readers.sheets import Sheet
from flexramp.readers.sheets.sheet import NOTHING
from flexramp.tables.schema import NUMBERS, Column
from flexramp.vocabulary.inert import FORMULA_STARTS

TOTAL = r"(?i)(?:grand |sub-?)?totals?:?"
_SPREADSHEET_ERROR = r"#(?:REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!)"
_TRUTH = dict.fromkeys(("true", "t", "yes", "y", "1"), True) | dict.fromkeys(("false", "f", "no", "n", "0"), False)
_PLAIN = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_POINT_DECIMAL = rf"{_PLAIN}|[+-]?[1-9]\d{{0,2}}(?:,\d{{3}})+(?:\.\d*)?"
_COMMA_DECIMAL = r"[+-]?(?:\d+,?\d*|,\d+)(?:[eE][+-]?\d+)?|[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"
_DOLLARS = (
    ("^([(+\u2212-]?)[ \u00a0]*(?:US\\$|\\$|USD)[ \u00a0]*", r"\1"),
    ("[ \u00a0]*(?:\\$|USD)$", ""),
)
_NEGATIVES = (
    (r"^\(\s*([\d.,][^()]*?)\s*\)$", r"-\1"),
    (r"^([\d.,]+)-$", r"-\1"),
)


def parse(sheet: Sheet, column: Column, heading: str | None = None) -> pd.Series:
    """The values of `column`, which stand under `heading` if that is not its own name."""
    heading = heading or column.name
    if column.kind in {"text", "boolean"}:
        sheet = _without_placeholders(sheet, heading, column)
    cells = sheet.cells[heading]
    if column.kind in NUMBERS:
        values = _numbers(sheet, heading, column)
    elif column.kind == "instant":
        values = times.instants(sheet, heading)
    elif column.kind == "date":
        values = times.dates(sheet, heading)
    elif column.kind == "boolean":
        text = whole_names(_text(cells).str.lower())
        refuse(sheet, heading, text.notna() & ~text.isin(_TRUTH), "is not true or false")
        values = text.map(_TRUTH).astype("boolean")
    elif column.choices:
        values = _choices(sheet, heading, column)
    else:
        values = _text(cells)
        refuse(sheet, heading, values.str.contains(r"[\x00-\x1f]"), "holds a control character")
        if column.name.endswith(("bus", "node")) or pd.api.types.is_float_dtype(cells):
            values = whole_names(values)
    if column.default is not None:
        values = values.fillna(pd.Timestamp(column.default) if column.kind == "date" else column.default)
    if not column.nullable and values.isna().any():
        raise sheet.fault("a value is needed", values.isna().idxmax(), heading)
    return values


def left_out(column: Column, sheet: Sheet) -> pd.Series:
    """The values of an optional column that the sheet does not have."""
    return _of_an_empty_cell(column).repeat(len(sheet.cells)).set_axis(sheet.cells.index)


@cache
def _of_an_empty_cell(column: Column) -> pd.Series:
    return parse(Sheet("", pd.DataFrame({column.name: [""]})), column)


def whole_names(names: pd.Series) -> pd.Series:
    """A spreadsheet or a data frame may have saved bus 101 as 101.0."""
    return names.str.replace(r"^(\d+)\.0+$", r"\1", regex=True)


def without_apostrophe(names: pd.Series) -> pd.Series:
    """Our own files put one before a name that would be run as a formula."""
    return names.mask(names.str.startswith(tuple(f"'{start}" for start in FORMULA_STARTS)), names.str[1:])


def amounts(sheet: Sheet, heading: str) -> pd.Series:
    """Dollars as plain text, so that no cent is lost. Accountants write -12.34 as (12.34), and zero as a dash."""
    dashes = _text(sheet.cells[heading]).str.replace(r"^\$?\s*-$", "0", regex=True)
    text = _plain(sheet.with_cells(heading, dashes), heading, dollars=True)
    refuse(sheet, heading, text.astype("double[pyarrow]").astype("float64").abs() >= 1e15, "is too large")
    return text


def cast(cells: pd.Series, to: pa.DataType) -> pd.Series | None:
    """The quick way, for a column of text that is all plain numbers, or all ISO 8601 times with an offset."""
    if not isinstance(cells.dtype, pd.StringDtype):
        return None
    try:
        return pa.array(cells).cast(to).to_pandas().set_axis(cells.index)
    except pa.ArrowInvalid:
        return None


def refuse(sheet: Sheet, heading: str, bad: pd.Series, cause: str) -> None:
    """Raise for the first row where `bad` holds, quoting its cell."""
    if bad.any():
        row = bad.idxmax()
        raise sheet.fault(f"{str(sheet.cells[heading][row])[:60]!r} {cause}", row, heading)


def _text(cells: pd.Series) -> pd.Series:
    text = cells.astype("str").str.strip()
    return text.mask(text == "")


def _without_placeholders(sheet: Sheet, heading: str, column: Column) -> Sheet:
    """N/A and its like mean an empty cell. Where a name is needed, NA, None and the rest may be that name."""
    cells = sheet.cells[heading]
    if not (pd.api.types.is_string_dtype(cells) or cells.dtype == object):
        return sheet
    distinct = [cell for cell in cells.dropna().unique() if isinstance(cell, str) and len(cell) < 10]
    errors = [cell for cell in distinct if re.fullmatch(_SPREADSHEET_ERROR, cell)]
    if errors:
        refuse(sheet, heading, cells.isin(errors), "is a spreadsheet's error, not a value")
    is_optional = column.nullable or column.default is not None
    words = set(NOTHING if is_optional else ("n/a", "#n/a")) - {"", *column.choices}
    placeholders = [cell for cell in distinct if cell.strip().lower() in words]
    return sheet.with_cells(heading, cells.mask(cells.isin(placeholders), "")) if placeholders else sheet


def _choices(sheet: Sheet, heading: str, column: Column) -> pd.Series:
    text = _text(sheet.cells[heading])
    spelt = {choice.lower(): choice for choice in column.choices}
    places, distinct = text.factorize()
    meant = pd.array([spelt.get(re.sub(r"[ -]", "_", cell.lower())) for cell in distinct], dtype="str")
    values = pd.Series(meant.take(places, allow_fill=True), text.index, name=text.name)
    refuse(sheet, heading, text.notna() & values.isna(), f"is not one of {', '.join(column.choices)}")
    return values


def _numbers(sheet: Sheet, heading: str, column: Column) -> pd.Series:
    cells = sheet.cells[heading]
    plain = cast(cells, pa.float64()) if sheet.separator == "," and not sheet.hints.decimal else None
    if plain is not None or pd.api.types.is_numeric_dtype(cells):
        values = (cells if plain is None else plain).astype("float64")
    else:
        dollars = column.kind in {"decimal", "money"} or "$" in column.unit
        percent = _text(cells).str.endswith("%") if column.maximum == 1 else None
        bare = sheet if percent is None else sheet.with_cells(heading, _text(cells).str.removesuffix("%"))
        values = _plain(bare, heading, dollars=dollars).astype("double[pyarrow]").astype("float64")
        values = values if percent is None else values.mask(percent, values / 100)
    refuse(sheet, heading, pd.Series(np.isinf(values), values.index), "is not a finite number")
    if column.minimum is not None:
        refuse(sheet, heading, values < column.minimum, f"is below {column.minimum:,.10g}")
    if column.maximum is not None:
        refuse(sheet, heading, values > column.maximum, f"is above {column.maximum:,.10g}")
    if column.kind == "integer":
        refuse(sheet, heading, values.notna() & ((values % 1 != 0) | (values.abs() > 2**53)), "is not a whole number")
        return values.astype("Int64")
    return values


def _plain(sheet: Sheet, heading: str, *, dollars: bool) -> pd.Series:
    """Numbers as text, with a decimal point and nothing between the thousands."""
    text = _text(sheet.cells[heading])
    text = text.mask(text.str.lower().isin(NOTHING))
    if dollars and text.str.contains("$", regex=False).any():  # Accountants write zero as a dash.
        text = text.mask(text.str.fullmatch("\\$[ \u00a0]*[-\u2013\u2014]|[-\u2013\u2014][ \u00a0]*\\$"), "0")
    hinted = sheet.hints.decimal and sheet.unit == "line"  # A workbook's own numbers always have a point.
    if sheet.separator != "," or hinted or not (text.str.fullmatch(_PLAIN) | text.isna()).all():
        for written, plain in (*(_DOLLARS if dollars else ()), *_NEGATIVES):
            text = text.str.replace(written, plain, regex=True)
        text = _without_separators(sheet.with_cells(heading, text), heading, text)
    refuse(sheet, heading, text.str.contains("[^ -~]"), "is not a number in the digits 0 to 9")
    return text


def _ungrouped(text: pd.Series) -> pd.Series:
    """Without the spaces and apostrophes that group thousands, and with a plain minus sign."""
    grouped = text.str.fullmatch("[+\u2212-]?\\d{1,3}(?:[ \u00a0\u202f'\u2019]\\d{3})+(?:[.,]\\d*)?")
    return text.mask(grouped, text.str.replace("[ \u00a0\u202f'\u2019]", "", regex=True)).str.replace("\u2212", "-")


def _without_separators(sheet: Sheet, heading: str, text: pd.Series) -> pd.Series:
    text = _ungrouped(text)
    if (sheet.hints.decimal or _decimal_mark(sheet, heading, text)) == "comma":
        if sheet.unit != "line":
            cause = "has a decimal point, where commas are expected; make the column's cells numbers"
            refuse(sheet, heading, text.str.fullmatch(r"[+-]?\d*\.\d+"), cause)
        refuse(
            sheet, heading, text.notna() & ~text.str.fullmatch(_COMMA_DECIMAL), "is not a number with a decimal comma"
        )
        return text.str.replace(".", "").str.replace(",", ".")
    refuse(sheet, heading, text.notna() & ~text.str.fullmatch(_POINT_DECIMAL), "is not a number")
    return text.str.replace(",", "")


def _decimal_mark(sheet: Sheet, heading: str, text: pd.Series) -> str:
    """A cell that reads only one way, such as 0,5 or 1,234.5, decides: one in the column, else those in the sheet."""
    shown = _marks_shown(text)
    two_ways = text.str.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
    if "point" in shown or not two_ways.any():
        return "comma" if shown == {"comma"} else "point"
    shown = shown or {mark for _, cells in sheet.cells.items() for mark in _marks_shown(_ungrouped(_text(cells)))}
    if shown == {"point"}:
        return "point"
    if shown == {"comma"}:  # Between commas, or in a workbook, 1.234 is most likely what it seems.
        doubtful = "[.]" if sheet.separator == "," else None
    else:
        doubtful = "[.,]" if shown or sheet.separator == ";" else None if sheet.separator == "," else ","
    if doubtful:
        cause = "could have a decimal mark or a thousands separator; say which with --decimal point or --decimal comma"
        refuse(sheet, heading, two_ways & text.str.contains(doubtful), cause)
    return "comma" if shown == {"comma"} else "point"


def _marks_shown(text: pd.Series) -> set[str]:
    point, comma = text.str.fullmatch(_POINT_DECIMAL), text.str.fullmatch(_COMMA_DECIMAL)
    return {mark for mark, only in (("point", point & ~comma), ("comma", comma & ~point)) if only.any()}
