"""Opening a home's Dagster instance."""

from contextlib import suppress
from pathlib import Path

import dagster as dg

from orchestration.instance import plainly_named


def open_instance(folder: Path) -> dg.DagsterInstance:
    """The instance in `folder`. One whose dagster.yaml chooses its own storage keeps that."""
    folder = plainly_named(folder)
    if "storage:" not in (folder / "dagster.yaml").read_text():
        with suppress(ImportError, AttributeError, TypeError):
            from orchestration.pooled_event_log import open_pooled

            return open_pooled(folder)
    return dg.DagsterInstance.from_config(str(folder))
