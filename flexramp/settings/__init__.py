"""The parameters in a home's `flexramp.toml`, with their defaults and limits."""

import difflib
import json
import tomllib
from collections.abc import Collection
from datetime import date
from pathlib import Path
from typing import Any, Literal

from pydantic import ValidationError

from flexramp.settings.advisory import AdvisorySettings
from flexramp.settings.markets import BidSettings, DayAheadSettings, NetworkSettings, PenaltySettings, RealTimeSettings
from flexramp.settings.overrides import OverrideSettings
from flexramp.settings.plausibility import PlausibilitySettings
from flexramp.settings.publication import OasisSettings
from flexramp.settings.section import Section
from flexramp.settings.settlement import SettlementSettings
from flexramp.settings.solver import SolverSettings
from flexramp.settings.sufficiency import SufficiencySettings
from flexramp.settings.uncertainty import ReserveSettings, UncertaintySettings
from flexramp.settings.value import ValueSettings
from flexramp.vocabulary.errors import InputError

__all__ = ["ReserveSettings", "Settings", "UncertaintySettings", "load", "template", "toml_value", "validated"]


class Settings(Section):
    ramp: UncertaintySettings = UncertaintySettings()
    reserve: ReserveSettings = ReserveSettings()
    network: NetworkSettings = NetworkSettings()
    bids: BidSettings = BidSettings()
    day_ahead: DayAheadSettings = DayAheadSettings()
    advisory: AdvisorySettings = AdvisorySettings()
    real_time: RealTimeSettings = RealTimeSettings()
    overrides: OverrideSettings = OverrideSettings()
    sufficiency: SufficiencySettings = SufficiencySettings()
    penalties: PenaltySettings = PenaltySettings()
    solver: SolverSettings = SolverSettings()
    settlement: SettlementSettings = SettlementSettings()
    plausibility: PlausibilitySettings = PlausibilitySettings()
    value: ValueSettings = ValueSettings()
    oasis: OasisSettings = OasisSettings()

    def of_product(self, product: Literal["ramp", "reserve"]) -> UncertaintySettings:
        return self.ramp if product == "ramp" else self.reserve

    def only(self, names: Collection[str]) -> "Settings":
        """With just these sections, and single settings named as section.key. Reading any other is an error."""
        parts = {name: section.model_copy() for name, section in self if name not in names}
        for name, part in parts.items():
            for key in [key for key in vars(part) if f"{name}.{key}" not in names]:
                del vars(part)[key]
        return self.model_copy(update=parts)

    def among(self, *names: str) -> dict[str, Any]:
        """By key, the values of those of these sections and settings that `only` has left."""
        return {
            key: value for name, section in self for key, value in section if name in names or f"{name}.{key}" in names
        }


def load(path: Path) -> Settings:
    """The settings in a file; the defaults if there is none."""
    try:
        return validated(tomllib.loads(path.read_text("utf-8-sig")), str(path))
    except FileNotFoundError:
        return Settings()
    except UnicodeDecodeError as error:
        raise InputError(str(path), "it is not UTF-8 text; save it as UTF-8") from error
    except tomllib.TOMLDecodeError as error:
        raise InputError(str(path), f"it is not valid TOML: {error}") from error


def validated(tables: dict[str, Any], source: str) -> Settings:
    """`source` is what an error blames."""
    try:
        return Settings.model_validate(tables)
    except ValidationError as error:
        fault = error.errors()[0]
        place = [str(part) for part in fault["loc"]]
        cause = fault["msg"].removeprefix("Value error, ")
        if fault["type"] == "extra_forbidden":
            cause = "there is no such setting" + _suggestion(".".join(place))
        raise InputError(source, cause, ".".join(place)) from error


def _suggestion(name: str) -> str:
    known = [f"{section}.{key}" for section, values in Settings() for key, _ in values]
    close = difflib.get_close_matches(name, known + list(Settings.model_fields), n=1)
    return f"; did you mean {close[0]}?" if close else ""


def toml_value(value: object) -> str:
    return str(value) if isinstance(value, date) else json.dumps(value, ensure_ascii=False)


def template() -> str:
    """A settings file that lists every default, commented out."""
    lines = ["# flexramp settings. Remove the # before a line to change it."]
    for name, section in Settings():
        lines += ["", f"[{name}]"]
        for key, field in type(section).model_fields.items():
            lines.append(f"# {key} = {toml_value(getattr(section, key))}  # {field.description}")
    return "\n".join(lines) + "\n"
