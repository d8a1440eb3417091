"""Settings changed for one study, from words like `ramp.high_percentile=0.9`."""

import tomllib
from collections.abc import Iterable
from typing import Any

from flexramp.settings import Settings, toml_value, validated
from flexramp.vocabulary.errors import FlexrampError


def parse(assignments: Iterable[str]) -> dict[tuple[str, str], Any]:
    """Values by section and key."""
    values: dict[tuple[str, str], Any] = {}
    for assignment in assignments:
        name, equals, value = (part.strip() for part in assignment.partition("="))
        section, _, key = name.partition(".")
        if not (section and key and equals and value):
            raise FlexrampError(f"--set {assignment!r} is not section.key=value, like ramp.high_percentile=0.9")
        if (section, key) in values:
            raise FlexrampError(f"--set gives {name} twice")
        values[section, key] = _value(value)
    return values


def _value(text: str) -> Any:
    """As TOML reads it. What is not one TOML value is text."""
    try:
        read = tomllib.loads(f"value = {text}")
    except tomllib.TOMLDecodeError:
        return text
    return read["value"] if len(read) == 1 else text


def changed(settings: Settings, values: dict[tuple[str, str], Any]) -> Settings:
    tables = settings.model_dump(exclude_unset=True)
    for (section, key), value in values.items():
        tables.setdefault(section, {})[key] = value
    return validated(tables, "--set")


def as_toml(settings: Settings) -> str:
    """A settings file with every value, so that it outlives a change of defaults."""
    return "\n".join(
        f"[{name}]\n" + "".join(f"{key} = {toml_value(value)}\n" for key, value in section)
        for name, section in settings
    )
