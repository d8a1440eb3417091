import os

import pytest
from playwright.sync_api import sync_playwright

from flexramp.storage.home import Home
from tests.support.browser import launched
from tests.support.marked import marked_copy
from tests.support.real_home import real_home
from tests.support.resettled import resettled_home
from tests.support.sized import sized_home


@pytest.fixture(scope="module")
def chromium():
    with sync_playwright() as playwright:
        yield launched(playwright)


@pytest.fixture(scope="session")
def marked(published_home, tmp_path_factory):
    return marked_copy(published_home, tmp_path_factory.mktemp("marked") / "home")


@pytest.fixture(scope="session")
def resettled(tmp_path_factory):
    return resettled_home(tmp_path_factory.mktemp("resettled") / "home")


@pytest.fixture(scope="session")
def sized(tmp_path_factory):
    return sized_home(tmp_path_factory.mktemp("sized") / "home")


@pytest.fixture(scope="session")
def real(reference_data, tmp_path_factory):
    """Only real OASIS forecasts and prices, with requirements for `SIZED`. A test that writes takes a copy."""
    if existing := os.environ.get("FLEXRAMP_TEST_REAL_HOME"):
        return Home.open(existing)
    return real_home(reference_data, tmp_path_factory.mktemp("real") / "home")
