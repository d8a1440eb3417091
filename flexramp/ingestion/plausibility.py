"""Judging a file's values as it comes in."""

import pyarrow as pa

from flexramp.storage.base import Readable
from flexramp.tables.schema import Table


def judge(after: Readable, table: Table, rows: pa.Table, file: str) -> list[str]:
    """Notices that name suspect rows. `after` is the store with the file in it. Raises InputError to refuse the file."""
    return []
