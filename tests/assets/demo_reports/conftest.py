import pytest

import flexramp
from flexramp.tables.reports import REPORTS
from tests.support.reports import rounded, rows


@pytest.fixture(scope="module")
def marts(published_home):
    with flexramp.connect(published_home.path) as connection:
        yield connection


@pytest.fixture
def read(marts):
    def read(query, columns, where="true"):
        return rows(marts, f"select {columns} from marts.{REPORTS[query].table.name} where {where}")

    return read


@pytest.fixture
def same(marts, read):
    """Asserts that some columns of a report are the rows of a query on the marts, and that there are some."""

    def same(query, audience, columns, expected, where="true"):
        assert REPORTS[query].audience == audience
        wanted = rounded(rows(marts, f"select {expected}"))
        assert wanted
        for found, row in zip(rounded(read(query, columns, where)), wanted, strict=True):
            assert found == row or found == tuple(pytest.approx(v, abs=2e-4) if type(v) is float else v for v in row)

    return same
