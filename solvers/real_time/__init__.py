"""The real-time market: sufficiency test, pass groups, and the rolling STUC, FMM and RTD runs."""
