"""The errors that users see."""


class FlexrampError(Exception):
    """A failure that the user can act on. The command line prints it with no traceback."""


class InputError(FlexrampError):
    """A fault in an input file, with the place where it is."""

    def __init__(self, file: str, cause: str, place: str | None = None) -> None:
        super().__init__(f"{file}, {place}: {cause}" if place else f"{file}: {cause}")


class DamagedError(InputError):
    """A stored file that is not as it was written."""


class StaleWarning(UserWarning):
    """Results were read that no longer follow from their inputs, settings or code."""


class UndeclaredError(RuntimeError):
    """A fault in a step's code: staleness can be judged only on what the step declares."""

    def __init__(self, what: str) -> None:
        super().__init__(f"a step read {what}, which it does not declare")


def is_disk_full(error: Exception) -> bool:
    """DuckDB, SQLite and Dagster each wrap the system's error in a type of their own, so only the words tell."""
    return any(words in str(error) for words in ("No space left on device", "disk is full", "Disk quota exceeded"))
