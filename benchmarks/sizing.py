"""Each method's scores on the months after the tuning, by BAA: `python -m benchmarks.sizing DOWNLOADS...`.

The downloads are day-ahead forecasts and hourly actuals from December 2021 to June 2023. docs/reference/data.md says where to
get them. The figures are those of `flexramp backtest`.
"""

import sys
import tempfile
from datetime import date

from benchmarks.measure import flexramp

LATER_DAYS = (date(2023, 3, 1), date(2023, 6, 30))
_BY_BAA = """
    with coverage as (
        pivot (from marts.backtest_scores where breakdown = 'all' and method = 'adaptive')
        on direction in ('up' as coverage_up, 'down' as coverage_down) using round(100 * any_value(coverage), 1)
        group by baa
    ),
    loss as (from marts.backtest_differences where measure = 'pinball_share' and direction = 'both'),
    against as (
        pivot (from loss where method = 'adaptive')
        on reference in ('mosaic', 'histogram', 'calibrated') using round(100 * any_value(difference), 1) group by baa
    )
    select against.*, printf('%+.1f to %+.1f', 100 * low, 100 * high) as interval_against_mosaic, coverage.* exclude (baa)
    from against join coverage using (baa) join loss using (baa)
    where method = 'adaptive' and reference = 'mosaic' order by baa
"""


def _report(downloads: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        home, (first, last) = ("--home", f"{folder}/home"), LATER_DAYS
        flexramp("ingest", *downloads, *home)
        print(flexramp("backtest", "--market", "dam", "--date", first, "--to", last, *home).output)
        print("The adaptive method's pinball loss against each other's, and its coverage, in percent")
        print(flexramp("query", _BY_BAA, *home).output)


if __name__ == "__main__":
    _report(sys.argv[1:] or sys.exit(__doc__))
