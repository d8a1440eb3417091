"""A home's what-if scenarios: what each changed, and how its results compare with the base's.

A scenario is a home of its own in `scenarios/NAME`. Inside it, `base` is the home that it is compared with: the
base as it stood, with whatever was missing or stale built there.
"""

import hashlib
import json
import re
from dataclasses import dataclass
from datetime import date, timedelta

from pydantic import TypeAdapter, ValidationError

from flexramp.settings import Settings
from flexramp.storage.base import WHOLE, digest_of
from flexramp.storage.digests import digest_of_rows
from flexramp.storage.files import write_atomically
from flexramp.storage.home import Home
from flexramp.storage.spans import Condition, Span, meeting
from flexramp.storage.store import Store
from flexramp.studies import requirement_scores
from flexramp.tables import INGESTED, sql
from flexramp.tables.market_results import DAY_AHEAD
from flexramp.tables.real_time import CARRIED
from flexramp.tables.scenarios import LABELS, MEASURES, SCENARIO_COMPARISON, SIDES, Measure
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError, InputError
from flexramp.vocabulary.words import counted, some

__all__ = ["MEASURES", "Change", "Measure", "Row", "Scenario", "base_has_changed", "comparison", "describe", "names"]

_NAME = re.compile(r"[a-z0-9]([a-z0-9._-]{0,58}[a-z0-9])?")
_DESCRIPTION = "scenario.json"
_DAYS_READ_AHEAD = 2  # By RUC's longest horizon.


@dataclass(frozen=True)
class Change:
    """A setting, as section.key, with both values as TOML writes them."""

    setting: str
    old: str
    new: str


@dataclass(frozen=True)
class InputChange:
    """Rows of an input table that the scenario was given. `names` are the resources or places in them."""

    table: str
    rows: int
    names: tuple[str, ...]
    digest: str

    def __str__(self) -> str:
        return f"{counted(self.rows, 'row')} of {self.table}" + (f" ({some(self.names, 5)})" if self.names else "")


@dataclass(frozen=True)
class Scenario:
    name: str
    first: date
    last: date
    changes: tuple[Change, ...]
    stages: dict[date, tuple[str, ...]]  # Those that ran on both sides, and so are compared.
    base_digest: str
    inputs: tuple[InputChange, ...] = ()


@dataclass(frozen=True)
class Row:
    """`labels` holds those that the measure is split by, in order. A mean of nothing is None."""

    measure: Measure
    labels: dict[str, str]
    base: float | None
    scenario: float | None

    @property
    def difference(self) -> float | None:
        return None if self.base is None or self.scenario is None else round(self.scenario - self.base, 6) + 0.0

    @property
    def percent(self) -> float | None:
        """The difference against the size of the base, so it has the difference's sign."""
        return 100 * self.difference / abs(self.base) if self.base and self.difference is not None else None

    @property
    def differs(self) -> bool:
        return self.base != self.scenario


def home_of(home: Home, name: str) -> Home:
    if not _NAME.fullmatch(name):
        raise FlexrampError(
            f"{name!r} cannot name a scenario; use up to 60 lower-case letters and digits, with . _ or - between them"
        )
    return Home(home.scenarios / name)


def base_of(scenario_home: Home) -> Home:
    return Home(scenario_home.path / "base")


def names(home: Home) -> list[str]:
    found = (file.parent.name for file in home.scenarios.glob(f"*/{_DESCRIPTION}"))
    return sorted(filter(_NAME.fullmatch, found))


def require(home: Home, name: str) -> Home:
    """The home of a scenario that exists."""
    own = home_of(home, name)
    if name not in (known := names(home)):
        advice = f"there are {', '.join(known)}" if known else "`flexramp what-if` makes one"
        raise FlexrampError(f"there is no scenario {name!r}; {advice}")
    return own


def describe(home: Home, name: str) -> Scenario:
    return _read(require(home, name))


def own_description(home: Home) -> Scenario | None:
    """None if the home is not itself a scenario."""
    return _read(home) if (home.path / _DESCRIPTION).exists() else None


def _read(scenario_home: Home) -> Scenario:
    file = scenario_home.path / _DESCRIPTION
    try:
        return TypeAdapter(Scenario).validate_json(file.read_bytes())
    except ValidationError as error:
        raise InputError(str(file), "it does not describe a scenario; run the scenario again, or remove it") from error


def record(scenario_home: Home, scenario: Scenario) -> None:
    write_atomically(scenario_home.path / _DESCRIPTION, TypeAdapter(Scenario).dump_json(scenario, indent=2) + b"\n")


def base_digest(home: Home, first: date, last: date, settings: Settings | None = None) -> str:
    """Of what a range's results can depend on: the settings, the inputs so far, and the state that it starts from.

    `settings` stand in for the home's own.
    """
    settings = settings or home.settings()
    store, before = Store(home), first - timedelta(1)
    end = max(last + timedelta(_DAYS_READ_AHEAD), trade_calendar.month_of(last)[-1])
    read = {t: [key for key in store.partitions(t) if key <= str(end) or not t.partitioned] for t in INGESTED}
    read |= {DAY_AHEAD[kind]: [str(before)] for kind in ("awards", "commitments")}
    read |= dict.fromkeys(CARRIED, trade_calendar.hour_keys(before)[-1:])
    digests = {table.name: store.digest(table, keys) for table, keys in read.items()}
    for table in read:  # Rows that are dated later do not count.
        conditions = Span.on(table, trade_calendar.FIRST_TRADE_DATE, end).where
        if table.versions_of:
            conditions = (Condition("effective_date", "<=", str(end)),)
        if conditions:
            rows = store.read(table)
            in_force = meeting(rows, [conditions])
            if len(in_force) < len(rows) or table.versions_of:  # An older file's own digest lacks the dates.
                digests[table.name] = digest_of({WHOLE: digest_of_rows(in_force)} if len(in_force) else {})
    return hashlib.sha256(json.dumps([settings.model_dump(mode="json"), digests]).encode()).hexdigest()[:32]


def base_has_changed(home: Home, scenario: Scenario) -> bool:
    """Whether the base's settings or inputs differ from those that the scenario was run on."""
    now = base_digest(home, scenario.first, scenario.last)
    if now == scenario.base_digest:
        return False
    # A release with more tables, columns or settings gives the same base another digest. The scenario's copy of the
    # base shows what it would be today.
    copy = base_of(home_of(home, scenario.name))
    if not copy.settings_file.exists():
        return True
    settings = _with_todays_limits(copy.settings(), home.settings())
    return now != base_digest(copy, scenario.first, scenario.last, settings)


def _with_todays_limits(copied: Settings, base: Settings) -> Settings:
    """A copy spells out every setting. One from before `work_limit` so has time limits that its base never chose."""
    for name, former_default in (("day_ahead", 300.0), ("real_time", 60.0)):
        then, now = getattr(copied, name), getattr(base, name)
        was_default = "work_limit" not in then.model_fields_set and then.time_limit_seconds == former_default
        if was_default and "time_limit_seconds" not in now.model_fields_set:
            section = then.model_copy(update={"time_limit_seconds": now.time_limit_seconds})
            copied = copied.model_copy(update={name: section})
    return copied


def comparison(home: Home, name: str) -> list[Row]:
    """Over the scenario's whole range, in the order of MEASURES and then of the markets."""
    scenario, labels = describe(home, name), ", ".join(LABELS)
    days = trade_calendar.days(scenario.first, scenario.last)
    values = ", ".join(
        f"""round(if(
            count({side}_weight) > 0,
            sum({side}_value * {side}_weight order by trade_date) / nullif(sum({side}_weight order by trade_date), 0),
            sum({side}_value order by trade_date)
        ), 6) as {side}"""
        for side in SIDES
    )
    with sql.cursor() as connection:
        connection.register("daily", Store(home_of(home, name)).read(SCENARIO_COMPARISON, *days))
        found = sql.records(
            connection,
            f"""
            select measure, {labels}, {values} from daily group by measure, {labels}
            order by list_position($1, measure), list_position(['dam', 'ifm', 'ruc', 'stuc', 'fmm', 'rtd'], market),
                resource, product <> 'energy', product, baa, direction desc, sc, try_cast(charge_code as bigint), item
            """,
            list(MEASURES),
        )
    return [
        Row(measure, {label: row[label] for label in measure.labels}, row["base"], row["scenario"])
        for row in found
        for measure in [MEASURES[row["measure"]]]
    ]


def cautions(rows: list[Row]) -> list[str]:
    """What a reader must know, or would take a gap for an effect."""
    return [*requirement_scores.cautions(rows), *_settlement_cautions(rows)]


def _settlement_cautions(rows: list[Row]) -> list[str]:
    """Lines that could not be settled are in no revenue or bill. If one side has more, that passes for an effect."""
    gaps = [row for row in rows if row.measure.name == "unsettled"]
    misleads = "so part of the difference in revenue and bills is only those unsettled lines"
    kinds = (
        ("The scenario", misleads, [row for row in gaps if (row.difference or 0) > 0]),
        ("The base", misleads, [row for row in gaps if (row.difference or 0) < 0]),
        ("Each side", "so both leave out some lines", [row for row in gaps if not row.difference]),
    )
    found = []
    for side, effect, own in kinds:
        if own:
            resources, inputs = (some(sorted({row.labels[label] for row in own}), 5) for label in ("resource", "item"))
            found.append(f"{side} lacks {inputs} for {resources}, {effect}.")
    return found


def as_records(rows: list[Row]) -> list[dict[str, str | float | None]]:
    return [
        {"measure": row.measure.name}
        | {label: row.labels.get(label) for label in LABELS}
        | {"unit": row.measure.unit, "base": row.base, "scenario": row.scenario}
        | {"difference": row.difference, "percent": row.percent}
        for row in rows
    ]
