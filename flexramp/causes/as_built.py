"""What a stored result was built with, which may no longer be what the home has."""

from datetime import date
from typing import Any

from flexramp.storage.home import Home
from flexramp.storage.lineage import Lineage, spans_of
from flexramp.storage.store import Store
from flexramp.tables.schema import Table


def settings_used(home: Home, table: Table, day: date, section: str) -> dict[str, Any]:
    """A section of the settings. The home's present ones stand for any that the partition does not record."""
    provenance = Store(home).provenance(table, day)
    recorded: dict[str, Any] = provenance.recipe.get("settings", {}).get(section, {}) if provenance else {}
    present: dict[str, Any] = getattr(home.settings(), section).model_dump()
    return present | recorded


def inputs_replaced(home: Home, table: Table, day: date) -> bool:
    """Whether the rows that the partition itself read have changed. What is further upstream does not count."""
    store = Store(home)
    provenance, lineage = store.provenance(table, day), Lineage(store, home.settings())
    return provenance is not None and any(lineage.differs(span, digest) for span, digest in spans_of(provenance.recipe))
