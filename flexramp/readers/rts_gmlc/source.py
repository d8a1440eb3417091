"""A system's files, read with the same care as any other input."""

import posixpath
import re
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from flexramp.readers import values
from flexramp.readers.documents import Document
from flexramp.readers.sheets import Sheet, sheets
from flexramp.readers.sheets.sheet import column_name
from flexramp.tables.schema import Column, Table
from flexramp.vocabulary.errors import InputError
from flexramp.vocabulary.words import some

MARKER = "timeseries_pointers.csv"
BESIDE = ("bus.csv", "gen.csv")  # A file of pointers with neither beside it is another tool's copy.
MINUTES = {"day_ahead": 60, "real_time": 5}  # Of each simulation's intervals here.
ONLY_COLUMN = "value"  # Of a series that has a row for each day.
_NUMBER = Column("number", "float", "", minimum=-1e9, maximum=1e9)
_TEXT = Column("text", "text", "")
_OPTIONAL = ("dc_branch", "storage", "reserves", "simulation_objects")
_DATE = ["year", "month", "day"]


def folders_among(documents: list[Document]) -> list[str]:
    """As the start of their files' names."""
    names = {document.name.lower() for document in documents}
    folders = [d.name[: -len(MARKER)] for d in documents if re.search(rf"(?:^|[/:\\]){MARKER}$", d.name.lower())]
    return [folder for folder in folders if any(folder.lower() + other in names for other in BESIDE)]


def pointed_files(pointers: Document) -> list[str]:
    sheet = next(sheets(pointers, lambda header: "data_file" in header), None)
    return [] if sheet is None else [_path(name) for name in sheet.cells["data_file"].astype("str").dropna().unique()]


def _path(name: str) -> str:
    """Some of these data sets were made on Windows, where case does not matter."""
    return posixpath.normpath(re.sub(r"[:\\]", "/", name)).lower()


class Source:
    def __init__(self, documents: list[Document]) -> None:
        folders = folders_among(documents)
        self.folder = folders[0]
        self.documents = {_path(document.name): document for document in documents}
        self.opened: dict[str, Document] = {}
        self.left_out: list[str] = []
        self._series: dict[tuple[str, str], pd.DataFrame] = {}
        if len(folders) > 1:
            raise self.fault(
                f"there is another system in {folders[1].rstrip(':/')}, and a home holds one; give only one"
            )

    def fault(self, cause: str) -> InputError:
        """For what is wrong with the data set as a whole, or between its files."""
        return InputError(self.folder.rstrip(":/"), cause)

    def notices(self) -> list[str]:
        known = {*self.opened, *(_path(self.folder + name) for name in self.pointers["data_file"])}
        known |= {_path(f"{self.folder}{name}.csv") for name in _OPTIONAL}
        beside = (
            path for path in self.documents if posixpath.dirname(path) == posixpath.dirname(_path(f"{self.folder}x"))
        )
        files = [posixpath.basename(path) for path in beside if path.endswith(".csv") and path not in known]
        left_out = [*self.left_out, *files]
        return [f"{self.folder.rstrip(':/')}: left out {some(left_out)}"] if left_out else []

    def has(self, path: str) -> bool:
        return _path(self.folder + path) in self.documents

    def sheet(self, path: str, *needed: str) -> Sheet:
        if not self.has(path):
            raise self.fault(f"it looks like RTS-GMLC but has no {path}")
        key = _path(self.folder + path)
        document = self.opened[key] = self.documents[key]
        sheet = next(sheets(document, lambda header: needed[0] in header), None)
        lacking = [name for name in needed if sheet is None or name not in sheet.cells]
        if sheet is None or lacking:
            raise InputError(document.name, f"it has no column {lacking[0]}")
        return sheet

    def table(
        self, name: str, texts: str, numbers: str = "", optional: str = "", optional_texts: str = ""
    ) -> pd.DataFrame:
        """Columns of one of the system's own files, each list given as names with spaces between."""
        needed = [*texts.split(), *numbers.split()]
        if name in _OPTIONAL and not self.has(f"{name}.csv"):
            sheet = Sheet(name, pd.DataFrame(columns=needed, dtype="str"))
        else:
            sheet = self.sheet(f"{name}.csv", *needed)
        if sheet.cells.empty and name not in _OPTIONAL:
            raise sheet.fault("it has no rows")
        values.refuse(
            sheet,
            needed[0],
            sheet.cells[needed[0]].astype("str").str.fullmatch(values.TOTAL),
            "is a total; remove its row",
        )
        kinds = {texts: _TEXT, optional_texts: _TEXT.but(nullable=True)}
        kinds |= {numbers: _NUMBER, optional: _NUMBER.but(nullable=True)}
        found = {}
        for heading, kind in ((heading, kind) for many, kind in kinds.items() for heading in many.split()):
            cells = values.parse(sheet, kind, heading) if heading in sheet.cells else values.left_out(kind, sheet)
            found[heading] = values.whole_names(cells) if kind.kind == "text" else cells
        return pd.DataFrame(found)

    def refuse_repeats(self, name: str, keys: pd.Series) -> None:
        if (twice := keys.duplicated()).any():
            raise self.fault(f"{name}.csv has {keys[twice].iloc[0]} twice")

    @cached_property
    def pointers(self) -> pd.DataFrame:
        """With the simulation, category and parameter spelt like headings, and the object in upper case."""
        rows = self.table(MARKER.removesuffix(".csv"), "simulation category object parameter data_file")
        rows = rows.assign(**{name: rows[name].map(column_name) for name in ("simulation", "category", "parameter")})
        rows = rows.assign(object=rows["object"].str.upper()).drop_duplicates()
        what = (
            rows["simulation"].str.upper() + " " + rows["parameter"] + " of " + rows["category"] + " " + rows["object"]
        )
        self.refuse_repeats("timeseries_pointers", what)
        return rows

    def pointed(self, simulation: str, category: str, parameter: str) -> dict[str, str]:
        """Each object's file."""
        rows = self.pointers
        rows = rows[
            (rows["simulation"] == simulation) & (rows["category"] == category) & (rows["parameter"] == parameter)
        ]
        return dict(zip(rows["object"], rows["data_file"], strict=True))

    def column(self, simulation: str, path: str, *names: str) -> pd.Series | None:
        """The series under the first of `names` that the file has, by UTC instant."""
        series = self.series(simulation, path)
        headings = (*map(column_name, names), ONLY_COLUMN)
        return next((series[heading] for heading in headings if heading in series), None)

    def no_column(self, path: str, name: str) -> InputError:
        return InputError(self.documents[_path(self.folder + path)].name, f"it has no column {name}")

    def series(self, simulation: str, path: str) -> pd.DataFrame:
        """A column for each heading, in the simulation's intervals here: longer periods repeat, and shorter are averaged."""
        if (simulation, path) not in self._series:
            given, wanted = self._period_minutes(simulation), MINUTES[simulation]
            rows = self._periods(self.sheet(path, *_DATE), given)
            if given > wanted:
                end = rows.index[-1] + pd.Timedelta(minutes=given - wanted)
                rows = rows.reindex(pd.date_range(rows.index[0], end, freq=f"{wanted}min", unit="us"), method="ffill")
            self._series[simulation, path] = rows.resample(f"{wanted}min").mean() if given < wanted else rows
        return self._series[simulation, path]

    def _period_minutes(self, simulation: str) -> int:
        if not self.has("simulation_objects.csv"):
            return MINUTES[simulation]
        sheet = self.sheet("simulation_objects.csv", "simulation_parameters", simulation)
        sheet = sheet.where(sheet.cells["simulation_parameters"].map(column_name) == "period_resolution")
        minutes = values.parse(sheet, _NUMBER, simulation) / 60
        values.refuse(
            sheet, simulation, ~minutes.isin((1, 5, 10, 15, 20, 30, 60)), "seconds is not a period that is read"
        )
        return int(minutes.iloc[0]) if len(minutes) else MINUTES[simulation]

    def _periods(self, sheet: Sheet, minutes: int) -> pd.DataFrame:
        if sheet.cells.empty:
            raise sheet.fault("it has no rows")
        sheet = replace(sheet, cells=sheet.cells.rename(columns=lambda name: re.sub(r"^(\d+)_0+$", r"\1", name)))
        sheet = sheet.named(list(sheet.cells.columns))
        headings, per_day = set(sheet.cells.columns.difference([*_DATE, "period"])), 1440 // minutes
        if not headings:
            raise sheet.fault("it has no column of values")
        if "period" not in sheet.cells and headings != {str(n + 1) for n in range(per_day)}:
            raise sheet.fault(f"it has no column period, nor columns 1 to {per_day}")
        whole = {"year": (1990, 2100), "month": (1, 12), "day": (1, 31), "period": (1, per_day)}
        kinds = {name: _NUMBER.but(kind="integer", minimum=low, maximum=high) for name, (low, high) in whole.items()}
        numbers = pd.DataFrame({name: values.parse(sheet, kinds.get(name, _NUMBER), name) for name in sheet.cells})
        numbers = numbers.astype(np.float64)
        days = pd.to_datetime(numbers[_DATE], errors="coerce", utc=True) + pd.Timedelta(hours=8)
        values.refuse(sheet, "day", days.isna(), "is not a day of that month")
        numbers = numbers.drop(columns=_DATE).assign(day=days)
        if "period" not in numbers:
            numbers = numbers.melt("day", var_name="period", value_name=ONLY_COLUMN).astype({"period": int})
        starts = numbers.pop("day") + pd.to_timedelta((numbers.pop("period") - 1) * minutes, "min")
        series = numbers.set_axis(pd.DatetimeIndex(starts).as_unit("us")).sort_index()
        if (series.index.to_series().diff().dropna() != pd.Timedelta(minutes=minutes)).any():
            raise sheet.fault(f"its periods are not an unbroken run of {minutes} minutes")
        return series

    def checked(self, table: Table, rows: pd.DataFrame) -> pd.DataFrame:
        for column in table.columns:
            if column.minimum is not None and (rows[column.name].astype(float) < column.minimum).any():
                raise self.fault(f"it gives {table.name} a {column.name} below {column.minimum:g}")
            if column.maximum is not None and (rows[column.name].astype(float) > column.maximum).any():
                raise self.fault(f"it gives {table.name} a {column.name} above {column.maximum:g}")
        if (twice := rows.duplicated(list(table.key))).any():
            raise self.fault(f"it gives {table.name} two rows for {rows[table.key[0]][twice].iloc[0]}")
        for words, met in table.rules_met(table.conform(rows)).items() if table.rules else ():
            if not met.all():
                raise self.fault(f"in {table.name} it must hold that {words}")
        return rows
