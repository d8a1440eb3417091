"""Dates and settings as a notebook gives them."""

import os
from collections.abc import Mapping
from datetime import date, datetime
from pathlib import Path
from typing import Any

import numpy as np

from flexramp.settings import Settings, load, toml_value, validated
from flexramp.vocabulary.errors import FlexrampError, InputError

DateLike = str | date
SettingsLike = Settings | Mapping[str, Any] | str | os.PathLike[str] | None


def date_range(first: DateLike, last: DateLike | None) -> tuple[date, date]:
    start, end = _trade_date(first), _trade_date(first if last is None else last)
    if end < start:
        raise FlexrampError(f"to={end} is before the first date, {start}")
    return start, end


def _trade_date(given: object) -> date:
    """A time of day is refused, since in UTC it could be of another trade date."""
    if isinstance(given, np.datetime64):
        given = given.astype("datetime64[us]").item()
    try:
        day = datetime.fromisoformat(given) if isinstance(given, str) else given
    except ValueError:
        day = None
    if isinstance(day, datetime):
        day = day.date() if (day.hour, day.minute, day.second) == (0, 0, 0) else None
    if not isinstance(day, date):
        raise FlexrampError(f"{given!r} is not a trade date; write it like '2026-06-17'")
    return day


def settings_of(given: SettingsLike) -> Settings:
    """From a settings file, or from changes to the defaults: {"day_ahead.gap": 0.001} or {"day_ahead": {...}}."""
    if given is None or isinstance(given, Settings):
        return given or Settings()
    if not isinstance(given, Mapping):
        if not (file := Path(given).expanduser()).is_file():
            raise InputError(str(file), "there is no such settings file")
        return load(file)
    return validated(_by_section(given), "settings")


def assignments(given: Mapping[str, Any]) -> list[str]:
    """Changes to settings, as `--set` takes them."""
    sections = _by_section(given)
    return [f"{name}.{key}={toml_value(value)}" for name, section in sections.items() for key, value in section.items()]


def _by_section(given: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    defaults, sections = Settings().model_dump(), dict[str, dict[str, Any]]()
    for name, value in given.items():
        section, _, key = str(name).partition(".")
        if not key and not isinstance(value, Mapping):
            raise InputError("settings", "name it as section.key, like day_ahead.gap", str(name))
        for each, chosen in ({key: value} if key else value).items():
            sections.setdefault(section, {})[each] = _plain(chosen, defaults.get(section, {}).get(each))
    return sections


def _plain(value: Any, default: Any) -> Any:
    """A sweep's values are often NumPy's, and a date is often text."""
    if isinstance(default, date):
        return _trade_date(value)
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    return list(value) if isinstance(value, tuple) else value
