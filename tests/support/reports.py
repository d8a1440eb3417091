"""Pieces of the queries that compare the demo day's reports with its marts."""

AT = "interval_start_gmt"
RUN = "replace(lower(mkt_type), 'rtpd', 'fmm')"
RAMP = "case ramp_type when 'UP' then 'fru' when 'DOWN' then 'frd' end"
ORIGINAL = "data_version = 'original'"
CAPACITY = "product in ('iru', 'ird', 'rcu', 'rcd')"
REAL_TIME = "market_run in ('fmm', 'rtd')"
OWNED = "join marts.master_file using (trade_date, resource)"


def rounded(found):
    return sorted(
        (tuple(round(float(v), 4) + 0.0 if hasattr(v, "real") else v for v in row) for row in found), key=repr
    )


def rows(marts, query, *parameters):
    return marts.execute(query, parameters).fetchall()
