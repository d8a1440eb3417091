"""The data set's files, read with the same care as any other input."""

import re
from collections.abc import Collection
from dataclasses import replace

import pandas as pd

from flexramp.readers import values
from flexramp.readers.documents import Document
from flexramp.readers.sheets import Sheet, sheets
from flexramp.tables.schema import Column, Table
from flexramp.vocabulary.errors import InputError

MARKER = "SourceData/timeseries_pointers.csv"
_NUMBER = Column("number", "float", "")
_TEXT = _NUMBER.but(kind="text")
_MAY_BE_EMPTY = ("dc_branch", "storage")


class Source:
    def __init__(self, documents: list[Document]) -> None:
        self.root = next(d.name for d in documents if d.name.endswith(MARKER)).removesuffix(MARKER)
        self.documents = {d.name.removeprefix(self.root).lower(): d for d in documents if d.name.startswith(self.root)}

    def fault(self, cause: str) -> InputError:
        """For what is wrong with the data set as a whole, or between its files."""
        return InputError(self.root.rstrip(":/"), cause)

    def sheet(self, path: str, *needed: str) -> Sheet:
        if path.lower() not in self.documents:
            raise self.fault(f"it looks like RTS-GMLC but has no {path}")
        document = self.documents[path.lower()]
        sheet = next(sheets(document, lambda header: needed[0] in header), None)
        lacking = [name for name in needed if sheet is None or name not in sheet.cells]
        if sheet is None or lacking:
            raise InputError(document.name, f"it has no column {lacking[0]}")
        return sheet

    def table(self, name: str, texts: str, numbers: str, optional: str = "") -> pd.DataFrame:
        """Columns of a file in SourceData, each list given as names with spaces between."""
        sheet = self.sheet(f"SourceData/{name}.csv", *texts.split(), *numbers.split(), *optional.split())
        if sheet.cells.empty and name not in _MAY_BE_EMPTY:
            raise sheet.fault("it has no rows")
        names = {heading: values.whole_names(values.parse(sheet, _TEXT, heading)) for heading in texts.split()}
        key = next(iter(names))
        values.refuse(sheet, key, names[key].str.fullmatch(values.TOTAL), "is a total; remove its row")
        kinds = [(numbers, _NUMBER), (optional, _NUMBER.but(nullable=True))]
        return pd.DataFrame(
            names | {heading: values.parse(sheet, kind, heading) for many, kind in kinds for heading in many.split()}
        )

    def series(self, path: str, minutes: int, objects: Collection[str] | None = None) -> pd.DataFrame:
        """A column per object, in upper case, by UTC instant. A file with a row per day has one column, VALUE.

        With `objects`, the file must have just those.
        """
        sheet = self.sheet(f"timeseries_data_files/{path}.csv", "year", "month", "day")
        if sheet.cells.empty:
            raise sheet.fault("it has no rows")
        sheet = replace(sheet, cells=sheet.cells.rename(columns=lambda name: re.sub(r"^(\d+)_0+$", r"\1", name)))
        if sheet.cells.columns.has_duplicates:
            raise sheet.fault(
                f"the header has the column {sheet.cells.columns[sheet.cells.columns.duplicated()][0]} twice"
            )
        headings = {name.upper() for name in sheet.cells.columns.difference(["year", "month", "day", "period"])}
        if not headings:
            raise sheet.fault("it has no column of values")
        if "period" not in sheet.cells and (objects or headings != {str(n + 1) for n in range(1440 // minutes)}):
            raise sheet.fault(f"it has no column period{'' if objects else f', nor columns 1 to {1440 // minutes}'}")
        if objects and (lacking := sorted(set(objects) - headings)):
            raise sheet.fault(f"it has no column {lacking[0]}")
        if objects and (extra := sorted(headings - set(objects))):
            raise sheet.fault(f"its column {extra[0]} is none of {', '.join(sorted(objects))}")
        numbers = pd.DataFrame({heading: values.parse(sheet, _NUMBER, heading) for heading in sheet.cells})
        days = pd.to_datetime(numbers[["year", "month", "day"]], errors="coerce", utc=True) + pd.Timedelta(hours=8)
        values.refuse(sheet, "day", days.isna(), "is not a day of that month")
        numbers = numbers.drop(columns=["year", "month", "day"]).assign(day=days)
        if "period" not in numbers:
            numbers = numbers.melt("day", var_name="period").astype({"period": int})
        starts = numbers.pop("day") + pd.to_timedelta((numbers.pop("period") - 1) * minutes, "min")
        series = numbers.set_axis(pd.DatetimeIndex(starts).as_unit("us")).sort_index().rename(columns=str.upper)
        if (series.index.to_series().diff().dropna() != pd.Timedelta(minutes=minutes)).any():
            raise sheet.fault(f"its periods are not an unbroken run of {minutes} minutes")
        return series

    def checked(self, table: Table, rows: pd.DataFrame) -> pd.DataFrame:
        for column in table.columns:
            if column.minimum is not None and (rows[column.name].astype(float) < column.minimum).any():
                raise self.fault(f"it gives {table.name} a {column.name} below {column.minimum:g}")
        for words, met in table.rules_met(table.conform(rows)).items() if table.rules else ():
            if not met.all():
                raise self.fault(f"in {table.name} it must hold that {words}")
        return rows
