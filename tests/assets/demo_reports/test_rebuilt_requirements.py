"""The demo day's ramp requirements, worked out by a stranger from the text of the service's groups alone."""

import pandas as pd
import pytest

from flexramp.publication.queries import answer
from flexramp.storage.store import Store
from tests.support.oasis import records
from tests.support.reports import rows

PLACE = ["BAA_GRP_ID", "INTERVAL_START_GMT"]
SIGNS = {"DEMAND": 1, "SOLAR": -1, "WIND": -1}


@pytest.mark.parametrize(("prefix", "market"), [("RTD", "rtd"), ("RTPD", "fmm")])
def test_a_reader_can_work_out_the_ramp_requirements_from_the_groups(published_home, marts, prefix, market):
    def group(name):
        query = {"groupid": f"{prefix}_FLEX_RAMP_{name}_GRP", "startdatetime": "20260617T07:00-0000"}
        reply = answer(Store(published_home), query | {"version": "14", "resultformat": "6"}, group=True)
        return pd.DataFrame(records(reply.data))

    def of_each_interval(report, column, **labels):
        chosen = report[(report[list(labels)] == pd.Series(labels)).all(axis=1)]
        return chosen.set_index(PLACE)[column].map(float).loc[hours].set_axis(forecast.index)

    advisory = group("FCST").query("RUN_TYPE == 'ADVISORY'").set_index(PLACE)
    by_baa = advisory[[f"{series}_MW" for series in SIGNS]].map(lambda cell: float(cell or 0))
    area = pd.concat({"EIM_AREA": by_baa.groupby(PLACE[1]).sum()}, names=PLACE[:1])
    forecast = pd.concat([by_baa, area]).sort_index()
    hours = [(baa, f"{start[:14]}00{start[16:]}") for baa, start in forecast.index]
    histograms, polynomials, thresholds = map(group, ("REQ_INP_HSG", "REQ_INP_POLYNOMIALS", "REQ_THRESH"))

    def percentile(way, series):
        return of_each_interval(histograms, "HISTOGRAM_MW", RAMP_TYPE=way, SERIES=series)

    def fitted(way, series, x):
        a, b, c = (of_each_interval(polynomials, f"COEFFICIENT_{n}", RAMP_TYPE=way, SERIES=series) for n in "ABC")
        return a * x**2 + b * x + c

    for way, sign in (("UP", 1), ("DOWN", -1)):
        mosaic = percentile(way, "NET_DEMAND") + sum(
            weight * (fitted(way, series, forecast[f"{series}_MW"]) - percentile(way, series))
            for series, weight in SIGNS.items()
        )
        low, high, least, most = (
            of_each_interval(thresholds, f"{name}_MW", RAMP_TYPE=way)
            for name in ("HISTOGRAM_LOW", "HISTOGRAM_HIGH", "MIN_THRESHOLD", "MAX_THRESHOLD")
        )
        worked_out = (sign * fitted(way, "MOSAIC", mosaic).clip(low, high)).clip(least, most)
        stored = "select requirement_mw from marts.requirements where market = ? and direction = ? order by baa, interval_start"
        assert worked_out.tolist() == pytest.approx(
            [mw for (mw,) in rows(marts, stored, market, way.lower())], abs=1e-6
        )
