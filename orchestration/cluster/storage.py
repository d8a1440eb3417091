"""Dagster's PostgreSQL storage, with its connections kept open. A cluster home's dagster.yaml names this module."""

import os
from functools import cache
from typing import Any

from dagster_postgres import DagsterPostgresStorage
from sqlalchemy import Engine, create_engine
from sqlalchemy.exc import DBAPIError

from flexramp.vocabulary.errors import FlexrampError
from orchestration.cluster.servers import DATABASE


@cache
def _engine(url: str, process: int) -> Engine:
    """A forked process must not share its parent's connections."""
    return create_engine(url, isolation_level="AUTOCOMMIT", pool_size=2, max_overflow=-1, pool_pre_ping=True)


class PooledStorage(DagsterPostgresStorage):
    """The stock one logs in several times for each event, which takes longer than a small day's work."""

    def __init__(self, postgres_url: str, **options: Any) -> None:
        super().__init__(postgres_url, **options)
        for part in (self.run_storage, self.event_log_storage, self.schedule_storage):
            if hasattr(part, "_engine"):  # A private name. Without it the stock connections serve, only slower.
                vars(part)["_engine"] = _engine(postgres_url, os.getpid())

    @classmethod
    def from_config_value(cls, inst_data: Any, config_value: Any) -> "PooledStorage":
        return cls(config_value["postgres_url"], inst_data=inst_data)


def create_tables() -> None:
    """Ahead of the workers and the UI, which would race to."""
    try:
        DagsterPostgresStorage(os.environ[DATABASE])
    except DBAPIError as error:
        cause = str(error.orig).partition("\n")[0]
        raise FlexrampError(f"cannot create Dagster's tables in the database of {DATABASE}: {cause}") from error
