"""The data set's files, read with the same care as any other input."""

import pandas as pd

from flexramp.errors import InputError
from flexramp.readers import values
from flexramp.readers.documents import Document
from flexramp.readers.sheets import Sheet, sheets
from flexramp.schema import Column, Table

MARKER = "SourceData/timeseries_pointers.csv"
_NUMBER = Column("number", "float", "")


class Source:
    def __init__(self, documents: list[Document]) -> None:
        self.root = next(d.name for d in documents if d.name.endswith(MARKER)).removesuffix(MARKER)
        self.documents = {d.name.removeprefix(self.root).lower(): d for d in documents if d.name.startswith(self.root)}

    def sheet(self, path: str, *needed: str) -> Sheet:
        if path.lower() not in self.documents:
            raise InputError(self.root.rstrip(":/"), f"it looks like RTS-GMLC but has no {path}")
        document = self.documents[path.lower()]
        sheet = next(sheets(document, lambda header: needed[0] in header), None)
        lacking = [name for name in needed if sheet is None or name not in sheet.cells]
        if sheet is None or lacking:
            raise InputError(document.name, f"it has no column {lacking[0]}")
        return sheet

    def table(self, name: str, texts: str, numbers: str, optional: str = "") -> pd.DataFrame:
        """Columns of a file in SourceData, each list given as names with spaces between."""
        sheet = self.sheet(f"SourceData/{name}.csv", *texts.split(), *numbers.split(), *optional.split())
        kinds = [(texts, _NUMBER.but(kind="text")), (numbers, _NUMBER), (optional, _NUMBER.but(nullable=True))]
        return pd.DataFrame(
            {heading: values.parse(sheet, kind, heading) for names, kind in kinds for heading in names.split()}
        )

    def series(self, path: str, minutes: int) -> pd.DataFrame:
        """A column per object, in upper case, by UTC instant. A file with a row per day has one column, VALUE."""
        sheet = self.sheet(f"timeseries_data_files/{path}.csv", "year", "month", "day")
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
                raise InputError(
                    self.root.rstrip(":/"), f"it gives {table.name} a {column.name} below {column.minimum:g}"
                )
        for words, met in table.rules_met(table.conform(rows)).items() if table.rules else ():
            if not met.all():
                raise InputError(self.root.rstrip(":/"), f"in {table.name} it must hold that {words}")
        return rows
