"""The AC power flow: Newton's method with reactive limits, a distributed slack and marginal losses."""
