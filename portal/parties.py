"""Whether an account's party is one that the home knows."""

from flexramp.storage.base import Readable
from flexramp.tables import TABLES
from flexramp.vocabulary.words import did_you_mean

_BAAS = ("baas.baa", "buses.baa", "resources.baa", "reported_series.baa")
_COORDINATORS = ("coordinators.sc", "resources.sc", "crrs.sc", "baa_entities.entity_sc")


def note(store: Readable, role: str, party: str) -> str | None:
    """What an account of this party would lack. None if it has all that is its role's."""
    known = _names(store, _BAAS if role == "baa" else _COORDINATORS)
    showings = [] if role == "baa" else store.read(TABLES["ra_showings"]).to_pylist()
    # A load-serving entity that names no coordinator is its own.
    known |= {row["lse_sc"] or row["lse"] for row in showings}
    if party in known:
        return None
    if agents := sorted({row["lse_sc"] for row in showings if row["lse"] == party}):
        return (
            f"{party} is a load-serving entity, and will see its elections. "
            f"Its coordinator, {' or '.join(agents)}, submits them and has the statements."
        )
    unknown = f"this home has no {role} named {party} yet, so the account has nothing of its own"
    return unknown + (did_you_mean(party, known) or ".")


def _names(store: Readable, places: tuple[str, ...]) -> set[str]:
    columns = (place.split(".") for place in places)
    return {name for table, column in columns for name in store.read(TABLES[table])[column].to_pylist() if name}
