"""How large an input may be. docs/reference/inputs.md states the same figures."""

MB, GB = 1024**2, 1024**3

FILE_BYTES = 2 * GB  # Of one file, and of all that one archive expands to.
MEMBERS = 100_000
NESTING = 4
ROWS = 200_000_000
SPREAD_ROWS = 50_000_000  # That are added by cutting long rows into their table's intervals.
CASE_NUMBERS = 100_000_000  # That the statements of a MATPOWER case make in all.
PARQUET_BYTES = 32 * GB  # Once decoded.
WORKBOOK_BYTES = 1 * GB  # Once unzipped.
WORKBOOK_ROWS = 1_048_576  # Excel's own limit for a sheet.
WORKBOOK_CELLS = 50_000_000


def size(limit: int) -> str:
    return f"{limit / GB:g} GB" if limit >= GB else f"{limit / MB:g} MB"
