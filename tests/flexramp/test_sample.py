import pandas as pd
import pytest

from flexramp.sample import DEMO_DATE, history


@pytest.fixture(scope="module")
def tables():
    return history.tables(DEMO_DATE, seed=0)


def test_the_same_seed_gives_the_same_system(tables):
    pd.testing.assert_frame_equal(tables["forecasts"], history.tables(DEMO_DATE, seed=0)["forecasts"])


def test_it_has_the_cases_that_matter(tables):
    forecasts = tables["forecasts"]
    assert forecasts["interval_start"].max() - forecasts["interval_start"].min() > pd.Timedelta(days=366)
    assert forecasts.groupby("baa")["wind_mw"].count().eq(0).sum() == 1
    assert tables["ver_capacity"].query("resource == 'COAST_SOLAR'")["capacity_mw"].diff().dropna().gt(0).all()
    assert (DEMO_DATE - tables["baas"]["eim_join_date"].max()).days < 30


def test_wind_is_least_sure_at_half_output(tables):
    wind = tables["forecasts"].query("baa == 'PLAINS'").pivot(index="interval_start", columns="run", values="wind_mw")
    error = wind["actual"] - wind["dam"]
    assert error[wind["dam"].between(180, 280)].std() > 2 * error[wind["dam"] < 40].std()
