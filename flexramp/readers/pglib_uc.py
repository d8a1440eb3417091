"""A unit commitment case of the IEEE PES Power Grid Lib, checked. Times are in hours, and ramp limits in MW an hour."""

import json
import re
from collections import Counter
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from flexramp.readers import decoding, documents
from flexramp.readers.documents import Document
from flexramp.vocabulary.errors import InputError

_ROUNDING = 1e-6
_MOST_PERIODS = 1000


def _only_numbers(value: Any) -> Any:
    if isinstance(value, str | bool | None):
        raise ValueError(f"{json.dumps(value)[:40]} is not a number")
    return value


Mw = Annotated[float, Field(ge=0, le=1e8), BeforeValidator(_only_numbers)]
Usd = Annotated[float, Field(ge=-1e12, le=1e12), BeforeValidator(_only_numbers)]
Hours = Annotated[int, Field(ge=0, le=10**7), BeforeValidator(_only_numbers)]


def _require(holds: bool, cause: str) -> None:
    if not holds:
        raise ValueError(cause)


class _Part(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Start(_Part):
    """A kind of start, for a unit that has been off for at least `lag`."""

    lag: Hours
    cost: Usd


class Point(_Part):
    mw: Mw
    cost: Usd


class Thermal(_Part):
    must_run: bool
    power_output_minimum: Mw
    power_output_maximum: Mw
    ramp_up_limit: Mw
    ramp_down_limit: Mw
    ramp_startup_limit: Mw
    ramp_shutdown_limit: Mw
    time_up_minimum: Hours
    time_down_minimum: Hours
    power_output_t0: Mw
    unit_on_t0: bool
    time_up_t0: Hours
    time_down_t0: Hours
    startup: list[Start] = Field(min_length=1)
    piecewise_production: list[Point] = Field(min_length=1)

    @property
    def segments(self) -> list[tuple[float, float]]:
        """The MW at which each part of the cost curve ends, and its $/MWh."""
        return [
            (b.mw, (b.cost - a.cost) / (b.mw - a.mw)) for a, b in pairwise(self.piecewise_production) if b.mw > a.mw
        ]

    @model_validator(mode="after")
    def _limits_agree(self) -> Self:
        least, most = self.power_output_minimum, self.power_output_maximum
        _require(least <= most, "power_output_minimum is above power_output_maximum")
        for name, action in (("ramp_startup_limit", "start"), ("ramp_shutdown_limit", "stop")):
            cause = f"{name} is below power_output_minimum, so it could never {action}"
            _require(getattr(self, name) >= least - _ROUNDING, cause)
        if self.unit_on_t0:
            within = least - _ROUNDING <= self.power_output_t0 <= most + _ROUNDING
            _require(within, "it is on at the start, but power_output_t0 is outside its limits")
        elif self.must_run:
            _require(self.time_down_t0 >= self.time_down_minimum, "it must run, but is within its minimum down time")
        return self

    @model_validator(mode="after")
    def _costs_rise(self) -> Self:
        points, starts = self.piecewise_production, self.startup
        ends = abs(points[0].mw - self.power_output_minimum), abs(points[-1].mw - self.power_output_maximum)
        _require(max(ends) <= _ROUNDING, "piecewise_production does not run from its minimum output to its maximum")
        _require(all(a.mw < b.mw or a == b for a, b in pairwise(points)), "the mw of piecewise_production do not rise")
        convex = all(b >= a - _ROUNDING * max(abs(a), 1) for (_, a), (_, b) in pairwise(self.segments))
        _require(convex, "piecewise_production is not convex: its cost for each MWh falls")
        _require(all(a.lag < b.lag for a, b in pairwise(starts)), "the lags of startup do not rise")
        _require(all(a.cost <= b.cost for a, b in pairwise(starts)), "a colder start costs less than a hotter one")
        _require(starts[0].cost >= 0, "a start's cost is negative")
        in_time = len(starts) == 1 or starts[0].lag <= max(self.time_down_minimum, 1)
        _require(in_time, "the first lag of startup is above time_down_minimum, so the earliest start has no cost")
        return self


class Renewable(_Part):
    power_output_minimum: list[Mw]
    power_output_maximum: list[Mw]

    @model_validator(mode="after")
    def _limits_agree(self) -> Self:
        for period, (least, most) in enumerate(
            zip(self.power_output_minimum, self.power_output_maximum, strict=False), 1
        ):
            _require(least <= most, f"power_output_minimum is above power_output_maximum in period {period}")
        return self


class UcCase(_Part):
    time_periods: Annotated[Hours, Field(ge=1, le=_MOST_PERIODS)]
    demand: list[Mw]
    reserves: list[Mw]
    thermal_generators: dict[str, Thermal] = Field(min_length=1)
    renewable_generators: dict[str, Renewable] = {}

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        series = {"demand": self.demand, "reserves": self.reserves}
        for name, generator in self.renewable_generators.items():
            _require(name not in self.thermal_generators, f"{name} is both a thermal and a renewable generator")
            series |= {f"{field} of {name}": values for field, values in generator}
        for name, values in series.items():
            cause = f"{name} has {len(values)} values, but time_periods is {self.time_periods}"
            _require(len(values) == self.time_periods, cause)
        return self


def is_case(document: Document) -> bool:
    """Also with a comment or a code fence above it, so that `parse` can name that line."""
    start = decoding.decode(document.data[:65536])
    has_a_key = re.search(r'"(?:thermal_generators|renewable_generators|time_periods)"\s*:', start)
    return bool(has_a_key and re.match(r"\s*(?:\{|//|/\*|#|```)", start))


def read(path: Path) -> UcCase:
    """The file may be an archive that holds one case."""
    found = list(documents.expand(documents.load(path)))
    if len(found) != 1:
        raise InputError(str(path), f"it holds {len(found)} files, and not one case")
    return parse(found[0])


def parse(document: Document) -> UcCase:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
            raise InputError(document.name, f"{key!r} is given twice in one object")
        return found

    try:
        content = json.loads(decoding.text(document), object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        if not error.doc.strip():
            raise InputError(document.name, "it is empty") from error
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(document.name, f"it is not JSON, as a pglib-uc case is: {_fault(error)}", place) from error
    except (RecursionError, ValueError) as error:
        raise InputError(document.name, "its JSON is nested too deeply, or has a number too long to read") from error
    if not isinstance(content, dict) or not content.keys() & UcCase.model_fields.keys():
        raise InputError(document.name, "it is not a pglib-uc case, which has time_periods and thermal_generators")
    try:
        return UcCase.model_validate(content)
    except ValidationError as error:
        first = error.errors()[0]
        place = ", ".join(f"item {part + 1}" if isinstance(part, int) else part for part in first["loc"])
        cause = "it is missing" if first["type"] == "missing" else first["msg"].removeprefix("Value error, ")
        raise InputError(document.name, re.sub("^Input", "it", cause), place or None) from error


def _fault(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not rest:
        return "it ends too soon"
    if before.endswith(",") and rest[0] in "]}":
        return f"remove the comma before this {rest[0]}"
    return f"{error.msg.removesuffix(' at')} at {rest.splitlines()[0][:20]!r}"
