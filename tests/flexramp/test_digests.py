import hashlib
import struct
from datetime import UTC, date, datetime
from decimal import Decimal

import pyarrow as pa
from hypothesis import given, settings
from hypothesis import strategies as st

from flexramp.storage.digests import digest_of_rows
from flexramp.storage.store import Store
from flexramp.tables.forecasts import FORECASTS
from tests.support import put
from tests.support.forecasts import history

SCHEMA = pa.schema(
    {"text": pa.string(), "mw": pa.float64(), "usd": pa.decimal128(18, 2), "on": pa.bool_(), "day": pa.date32(), "at": pa.timestamp("us", "UTC")}
)  # fmt: skip
ROWS = st.lists(
    st.fixed_dictionaries(
        {
            "text": st.sampled_from([None, "", "a", "ab", "b", "é"]),
            "mw": st.sampled_from([None, 0.0, 1.5]),
            "usd": st.sampled_from([None, Decimal("0.00"), Decimal("-1.25")]),
            "on": st.sampled_from([None, True, False]),
            "day": st.sampled_from([None, date(2026, 6, 17)]),
            "at": st.sampled_from([None, datetime(2026, 6, 17, tzinfo=UTC)]),
        }
    ),
    max_size=4,
)


def test_a_digest_is_of_the_values_laid_out_by_hand():
    laid_out = b"2 rows of name,mw" + b"0" + struct.pack("<2i", 1, 2) + b"abc" + b"1\0\1" + struct.pack("<d", 1.5)
    rows = pa.table({"name": ["a", "bc"], "mw": [1.5, None]})
    assert digest_of_rows(rows) == hashlib.sha256(laid_out).hexdigest()[:32]


@settings(derandomize=True, deadline=None)
@given(ROWS, ROWS)
def test_equal_rows_and_only_they_share_a_digest_however_they_lie_in_memory(first, second):
    one, other = (pa.Table.from_pylist(rows, SCHEMA) for rows in (first, second))
    sliced = pa.concat_tables([other, one]).combine_chunks().slice(len(other))
    in_chunks = pa.concat_tables([one.slice(0, 1), one.slice(1)])
    assert digest_of_rows(one) == digest_of_rows(sliced) == digest_of_rows(in_chunks)
    assert (digest_of_rows(one) == digest_of_rows(other)) == (first == second)


def test_other_parquet_pages_of_the_same_rows_have_the_same_digest(home, monkeypatch):
    put(home, "a.parquet", history("A", "2025-06-01", "2025-06-01", ["dam"]))
    store = Store(home)
    before = store.provenance(FORECASTS, "2025-06-01")
    monkeypatch.setattr("flexramp.storage.store._ROWS_PER_GROUP", 5)
    with store.batch() as batch:
        batch.write(FORECASTS, "2025-06-01", store.read(FORECASTS, "2025-06-01"))
    after = store.provenance(FORECASTS, "2025-06-01")
    assert (after.digest == before.digest, after.checksum == before.checksum) == (True, False)
