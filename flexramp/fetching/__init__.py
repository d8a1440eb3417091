"""Downloading the public OASIS reports. Nothing else in flexramp contacts another host."""
