"""Digests of rows. They follow from the values alone, so no version of Arrow or Parquet can change them."""

import hashlib
from collections.abc import Iterable, Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

_ROWS_AT_ONCE = 1 << 20  # Part of the digest's definition: another value would make every result stale.


def timings(columns: Iterable[str]) -> list[str]:
    """The columns on which no two runs agree."""
    return [name for name in columns if name.endswith("_seconds")]


def digest_of_rows(rows: pa.Table) -> str:
    """Of the columns' names and values, in order. Timings are left out."""
    if left_out := timings(rows.column_names):
        rows = rows.drop_columns(left_out)
    digest = hashlib.sha256(f"{len(rows)} rows of {','.join(rows.column_names)}".encode())
    for first in range(0, len(rows), _ROWS_AT_ONCE):
        for column in rows.slice(first, _ROWS_AT_ONCE).columns:
            values = column.chunk(0) if column.num_chunks == 1 else pa.concat_arrays(column.chunks)
            digest.update(str(values.null_count).encode())
            if values.null_count:
                digest.update(values.is_null().to_numpy(zero_copy_only=False).data)
                values = values.drop_null()
            for part in _bytes_of(values) if len(values) else ():
                digest.update(part.data)
    return digest.hexdigest()[:32]


def _bytes_of(values: pa.Array) -> Iterator[np.ndarray]:
    """Arrow's format fixes how these buffers are laid out. The values have no nulls."""
    first, count = values.offset, len(values)
    if pa.types.is_string(values.type):
        _, offsets, text = values.buffers()
        ends = np.frombuffer(offsets, np.int32)[first : first + count + 1]
        yield pc.binary_length(values).to_numpy()
        yield np.frombuffer(text or b"", np.uint8)[ends[0] : ends[-1]]
    elif pa.types.is_boolean(values.type):
        yield values.to_numpy(zero_copy_only=False)
    elif pa.types.is_floating(values.type):
        numbers = values.to_numpy()
        yield np.where(np.isnan(numbers), np.nan, numbers + 0.0)  # One NaN, and one zero.
    else:
        width = values.type.byte_width
        yield np.frombuffer(values.buffers()[1], np.uint8)[first * width : (first + count) * width]
