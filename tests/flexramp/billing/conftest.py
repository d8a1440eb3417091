import pytest

from flexramp.storage import catalog


@pytest.fixture(scope="session")
def views(billed):
    with catalog.connect(billed) as connection:
        yield connection


@pytest.fixture
def marts(views):
    """Whatever a test does to the views is undone."""
    views.begin()
    yield views
    views.rollback()
