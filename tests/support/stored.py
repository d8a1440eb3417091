"""Partitions put straight into a store."""

from flexramp.storage.store import Store


def store_empty(home, table, *keys, recipe=None):
    """Returns the last one's file."""
    with Store(home).batch() as batch:
        for key in keys:
            batch.write(table, key, table.arrow.empty_table(), recipe)
    return Store(home).path(table, keys[-1])
