"""The one meaning of stale: a partition's code, settings or input rows have changed, here or further upstream."""

from collections.abc import Callable, Container, Iterable, Iterator
from datetime import date
from functools import cache
from itertools import groupby
from typing import Any, Literal, NamedTuple

from flexramp.settings import Settings
from flexramp.storage.base import Partition, Recipe, Writable, digest_of
from flexramp.storage.code import code_version
from flexramp.storage.digests import digest_of_rows
from flexramp.storage.spans import Conditions, Span, meeting
from flexramp.tables import TABLES
from flexramp.tables.schema import Table
from flexramp.vocabulary.trade_calendar import trade_date_of

__all__ = ["OTHER_CODE", "Cause", "Lineage", "Span"]

Cause = Literal["its inputs or settings have changed", "another version of flexramp built it"]
_CHANGED: Cause = "its inputs or settings have changed"
OTHER_CODE: Cause = "another version of flexramp built it"
_UNKNOWABLE = "pruned"  # Stands for the digest of chosen rows of a partition that is gone. It matches any.
_MOST_REMEMBERED = 100_000
# By a partition's digest, so an entry is true in every home and at any time. None stands for no rows.
_chosen_rows: dict[tuple[str, Conditions], str | None] = {}


class _JudgedInputs(NamedTuple):
    entries: tuple[Any, Any]  # A recipe's inputs, and those that it carries from the day before.
    own_cause: Cause | None  # From the inputs' own rows.
    upstream_cause: Callable[[], Cause | None]  # From what they were built from. It is traced only if it is asked for.


class Lineage:
    """One consistent look at the store. Make a new one after writing."""

    def __init__(self, store: Writable, settings: Settings) -> None:
        self._store = store
        self._settings = settings.model_dump(mode="json")
        # Windows overlap and a step's tables share their inputs, so each of these is asked for many times.
        self._provenance = cache(store.provenance)
        self._pruned = cache(store.pruned)
        self._changes = cache(lambda table: sorted(store.read(table)["effective_date"].unique().to_pylist()))
        self._pruned_keys = cache(lambda table: sorted(self._pruned(table)))
        self._between = cache(store.between)
        self._digest = cache(self._digest_of)
        self._upstream = cache(self._stale_within)
        self._causes: dict[tuple[Table, str], Cause | None] = {}
        # A step's tables mostly have the same inputs, so each list of them is judged once.
        self._judged_inputs: dict[str, _JudgedInputs] = {}

    def recipe(self, inputs: Iterable[Span], sections: Iterable[str], code: str, module: str = "") -> Recipe:
        """`sections` are whole sections of the settings, or single ones as section.key. `module` holds the step."""
        recipe: Recipe = {"code": code, "settings": {}} | ({"module": module} if module else {})
        for section, _, key in (name.partition(".") for name in sections):
            values = self._settings[section]
            recipe["settings"].setdefault(section, {}).update({key: values[key]} if key else values)
        for span in inputs:
            recipe.setdefault("carried" if span.carried else "inputs", []).append(span.as_entry(self._digest(span)))
        return recipe

    def versions(self, spans: Iterable[Span]) -> dict[Table, str]:
        """For each table with versions, a digest of those that the spans choose."""
        chosen: dict[Table, set[str]] = {}
        for span in (span for span in spans if span.table.versions_of):
            chosen.setdefault(span.table, set()).add(self._digest(span))
        return {table: " ".join(sorted(digests)) for table, digests in chosen.items()}

    def is_stale(self, table: Table, partition: Partition) -> bool:
        """A partition that is not stored is not stale."""
        return self.cause(table, partition) is not None

    def cause(self, table: Table, partition: Partition) -> Cause | None:
        place = (table, str(partition))
        if place not in self._causes:
            provenance = self._provenance(*place)
            self._causes[place] = self._judge(table, provenance.recipe) if provenance else None
        return self._causes[place]

    def stale_dates(self, table: Table, among: Iterable[date] | None = None) -> list[date]:
        keys = self._store.on_dates(table, among) if table.partitioned else []
        days = groupby(keys, trade_date_of)
        return [day for day, its_keys in days if any(self.is_stale(table, key) for key in its_keys)]

    def differs(self, span: Span, digest: str) -> bool:
        """Whether the span's rows are no longer those that had this digest."""
        return self._digest(span) not in {digest, _UNKNOWABLE}

    def _judge(self, table: Table, recipe: Recipe) -> Cause | None:
        settings = recipe.get("settings", {}).items()
        if any(
            self._settings.get(name, {}).get(key) != value for name, held in settings for key, value in held.items()
        ):
            return _CHANGED
        inputs = self._inputs_of(recipe)
        if inputs.own_cause:
            return inputs.own_cause
        module = recipe.get("module")
        if recipe.get("code") and recipe["code"] != (code_version(module, table.name) if module else code_version()):
            return OTHER_CODE
        return inputs.upstream_cause()

    def _inputs_of(self, recipe: Recipe) -> _JudgedInputs:
        entries, key = (recipe.get("inputs"), recipe.get("carried")), inputs_key(recipe)
        known = self._judged_inputs.get(key)
        if known is None or known.entries != entries:
            spans = list(spans_of(recipe))
            own_cause: Cause | None = None
            if any(entry[0] not in TABLES for _, entry in _entries(recipe)):
                own_cause = OTHER_CODE
            elif any(self.differs(span, digest) for span, digest in spans):
                own_cause = _CHANGED
            followed = [span for span, _ in spans if not span.carried]

            @cache
            def upstream_cause() -> Cause | None:
                return next(filter(None, map(self._upstream, followed)), None)

            known = self._judged_inputs[key] = _JudgedInputs(entries, own_cause, upstream_cause)
        return known

    def _stored(self, span: Span) -> list[str]:
        return self._between(span.table, *span.ends)

    def _stale_within(self, span: Span) -> Cause | None:
        return next(filter(None, (self.cause(span.table, key) for key in self._stored(span))), None)

    def _digest_of(self, span: Span) -> str:
        """A pruned partition counts as it was."""
        digests = {}
        for key in sorted({*self._stored(span), *span.among(self._pruned_keys(span.table))}):
            stored = self._provenance(span.table, key)
            if not span.where:
                digest = stored.digest if stored else self._pruned(span.table).get(key)
            elif stored:
                digest = self._digest_of_chosen(span, key, stored.digest)
            elif key in self._pruned(span.table):
                return _UNKNOWABLE
            else:
                digest = None
            if digest is not None:
                digests[key] = digest
        return digest_of(digests)

    def _digest_of_chosen(self, span: Span, key: str, whole: str) -> str | None:
        if span.table.versions_of:  # Every date from one change to the next has the same rows.
            span = span.from_its_changes(self._changes(span.table))
        known = _chosen_rows.get((whole, span.where), _UNKNOWABLE)
        if known != _UNKNOWABLE:
            return known
        rows = meeting(self._store.read(span.table, key), [span.where])
        digest = digest_of_rows(rows) if len(rows) else None
        if (now := self._store.provenance(span.table, key)) and now.digest == whole:  # Not replaced meanwhile.
            if len(_chosen_rows) >= _MOST_REMEMBERED:
                _chosen_rows.clear()
            _chosen_rows[whole, span.where] = digest
        return digest


def spans_of(recipe: Recipe, tables: Container[Table] | None = None) -> Iterator[tuple[Span, str]]:
    """What a partition was built from, each with the digest that its rows had. With `tables`, only those."""
    for carried, entry in _entries(recipe):
        if (table := TABLES.get(entry[0])) and (tables is None or table in tables):
            yield Span.of_entry(table, entry, carried), entry[-1]


def inputs_key(recipe: Recipe) -> str:
    """Quick to make, and the same for recipes with the same inputs. Others can share it, so compare the entries too."""
    return " ".join([entry[1] + entry[-1] for part in ("inputs", "carried") for entry in recipe.get(part, ())])


def is_same(stored: Recipe, wanted: Recipe) -> bool:
    """Whether building by `wanted` would give what `stored` gave."""
    if stored == wanted:
        return True
    if any(stored.get(part) != wanted.get(part) for part in ("code", "module", "settings")):
        return False
    then, now = list(_entries(stored)), list(_entries(wanted))
    return len(then) == len(now) and all(
        old[:-1] == new[:-1] and new[-1] in {old[-1], _UNKNOWABLE} for (_, old), (_, new) in zip(then, now, strict=True)
    )


def _entries(recipe: Recipe) -> Iterator[tuple[bool, list[Any]]]:
    yield from ((False, entry) for entry in recipe.get("inputs", ()))
    yield from ((True, entry) for entry in recipe.get("carried", ()))
