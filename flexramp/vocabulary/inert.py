"""A spreadsheet would run CSV text that starts like a formula; a leading apostrophe keeps it text."""

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def inert(text: str) -> str:
    return f"'{text}" if text.startswith(FORMULA_STARTS) else text
