"""The AC power flow around the clearing: clear, solve the flow, and linearise again until the two agree."""
