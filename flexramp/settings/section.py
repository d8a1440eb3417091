"""What every table of the settings file is made of."""

from typing import TYPE_CHECKING, Any

from pydantic import BaseModel, ConfigDict, Field

from flexramp.vocabulary.errors import UndeclaredError


class Section(BaseModel):
    """A table of the settings file. An unknown name is an error, so a typo cannot go unnoticed."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)

    if not TYPE_CHECKING:  # It would let every misspelt name pass the type check.

        def __getattr__(self, name: str) -> Any:
            if name in type(self).model_fields:  # Only `Settings.only` leaves one out.
                raise UndeclaredError(f"the setting {name}")
            return super().__getattr__(name)


def setting(default: Any, description: str, **limits: Any) -> Any:
    return Field(default, description=description, **limits)
