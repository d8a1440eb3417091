"""What every table of the settings file is made of."""

from typing import Any

from pydantic import BaseModel, ConfigDict, Field


class Section(BaseModel):
    """A table of the settings file. An unknown name is an error, so a typo cannot go unnoticed."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)


def setting(default: Any, description: str, **limits: Any) -> Any:
    return Field(default, description=description, **limits)
