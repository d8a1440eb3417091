"""The real-time market: sufficiency test, pass groups, and the rolling HASP, STUC, FMM and RTD runs."""
