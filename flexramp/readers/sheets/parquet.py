"""Parquet files, which can be far larger in memory than on disk."""

from collections.abc import Iterator

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from flexramp.readers import limits
from flexramp.readers.archives import Allowance
from flexramp.readers.documents import Document
from flexramp.readers.sheets.sheet import IsHeader, Sheet, column_name
from flexramp.vocabulary.errors import InputError


def read(document: Document, is_header: IsHeader) -> Iterator[Sheet]:
    try:
        file = pq.ParquetFile(pa.BufferReader(document.data))
        names = [column_name(name) for name in file.schema_arrow.names]
        if not is_header(names):
            return
        cells = _table(document, file.metadata).to_pandas(ignore_metadata=True)
    except (pa.ArrowException, OSError, ValueError) as error:
        raise InputError(document.name, f"the Parquet file is damaged or incomplete ({error})") from error
    yield Sheet(document.name, cells.set_axis(range(1, len(cells) + 1)), "row", hints=document.hints).named(names)


def _table(document: Document, metadata: pq.FileMetaData) -> pa.Table:
    groups = [metadata.row_group(n) for n in range(metadata.num_row_groups)]
    if sum(group.num_rows for group in groups) > limits.ROWS:
        raise InputError(document.name, f"it has more than {limits.ROWS:,} rows; split it")
    allowance = Allowance(document.name, limits.PARQUET_BYTES)
    for n, column in enumerate(metadata.schema):
        for chunk in (group.column(n) for group in groups):
            allowance.charge(max(chunk.total_uncompressed_size, max(column.length or 0, 8) * chunk.num_values))
    # A text is stored once however many rows repeat it, so the repeats are measured before they are made.
    texts = [column.path for column in metadata.schema if column.physical_type == "BYTE_ARRAY"]
    table = pq.ParquetFile(pa.BufferReader(document.data), read_dictionary=texts).read()
    coded = [n for n, field in enumerate(table.schema) if pa.types.is_dictionary(field.type)]
    for chunk in (chunk for n in coded for chunk in table.column(n).chunks):
        allowance.charge(pc.sum(pc.binary_length(chunk.dictionary).take(chunk.indices)).as_py() or 0)
    for n in coded:
        chunks = [chunk.dictionary.cast(pa.large_string()).take(chunk.indices) for chunk in table.column(n).chunks]
        table = table.set_column(n, table.field(n).name, pa.chunked_array(chunks, pa.large_string()))
    return table
