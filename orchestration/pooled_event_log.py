"""Dagster's SQLite event log, with its connections kept open for one `flexramp run`.

It rests on private names of Dagster's. Where those are gone, `event_log` uses the stock one, which is only slower.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import dagster as dg
from dagster._core.instance.ref import InstanceRef
from dagster._core.storage.event_log import SqliteEventLogStorage
from sqlalchemy import Connection, Engine, create_engine, event


def _sync_at_checkpoints(connection: Any, _: Any) -> None:
    """Not at every event. The log is write-ahead, so a power cut may lose the last events but cannot corrupt it."""
    connection.execute("pragma synchronous = normal")


class PooledEventLog(SqliteEventLogStorage):
    """The stock one reconnects and compiles its SQL afresh for each event, and a real-time day has 1,600."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self._engines: dict[str, Engine] = {}
        self._tables: set[str] = set()
        self._has_index_columns = False
        super().__init__(*args, **kwargs)

    @classmethod
    def from_config_value(cls, inst_data: Any, config_value: Any) -> "PooledEventLog":
        return cls(inst_data=inst_data, **config_value)

    @contextmanager
    def _connect(self, shard: str) -> Iterator[Connection]:
        if shard not in self._engines:
            with super()._connect(shard):  # Creates its tables.
                self._engines[shard] = create_engine(self.conn_string_for_shard(shard), connect_args={"timeout": 30})
            event.listen(self._engines[shard], "connect", _sync_at_checkpoints)
        with self._db_lock, self._engines[shard].begin() as connection:
            yield connection

    def has_table(self, table_name: str) -> bool:
        """The stock one opens the database anew to ask, at every event."""
        if table_name not in self._tables and super().has_table(table_name):
            self._tables.add(table_name)
        return table_name in self._tables

    def _has_asset_key_index_cols_on_connection(self, conn: Connection) -> bool:
        """The stock one inspects the table at every event."""
        self._has_index_columns = self._has_index_columns or super()._has_asset_key_index_cols_on_connection(conn)
        return self._has_index_columns

    def dispose(self) -> None:
        for engine in self._engines.values():
            engine.dispose()
        super().dispose()


def open_pooled(folder: Path) -> dg.DagsterInstance:
    config = {"base_dir": str(folder / "history/runs")}
    pooled = {"module": __name__, "class": PooledEventLog.__name__, "config": config}
    instance = dg.DagsterInstance.from_ref(InstanceRef.from_dir(str(folder), overrides={"event_log_storage": pooled}))
    if not all(hasattr(instance.event_log_storage, name) for name in ("_db_lock", "conn_string_for_shard")):
        instance.dispose()
        raise AttributeError("Dagster's SQLite event log has changed")
    return instance
