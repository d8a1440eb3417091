"""Each published dispatch, put through another program's AC power flow."""

import pytest

from benchmarks import ac_dispatch

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("system", ["demo", "rts-gmlc"])
def test_every_dispatch_of_a_day_keeps_its_mva_limits_and_has_the_markets_losses(request, system):
    if system == "rts-gmlc":
        request.getfixturevalue("reference_data")
    rows = ac_dispatch.checked(*ac_dispatch.cleared(system, "ac"))
    assert rows["market_run"].value_counts()[["ifm", "ruc", "fmm", "rtd"]].tolist() == [24, 24, 96, 288]
    assert rows["loading"].max() > 0.99  # Some limit binds.
    assert rows[~rows["passed"]].empty


def test_the_same_check_fails_a_dispatch_that_was_cleared_with_dc_flows(reference_data):
    rows = ac_dispatch.checked(*ac_dispatch.cleared("rts-gmlc", "dc", "day-ahead"))
    assert (rows["loading"] > ac_dispatch.MOST_LOADING).any()
    assert (rows["loss_error"] > ac_dispatch.MOST_LOSS_ERROR).any()
