"""The adaptive method: the calibrated method's centre and scale, corrected by the latest known errors."""
