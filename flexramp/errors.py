"""The errors that users see."""


class FlexrampError(Exception):
    """A failure that the user can act on. The command line prints it with no traceback."""


class InputError(FlexrampError):
    """A fault in an input file, with the place where it is."""

    def __init__(self, file: str, cause: str, place: str | None = None) -> None:
        super().__init__(f"{file}, {place}: {cause}" if place else f"{file}: {cause}")


class DamagedError(InputError):
    """A stored file that is not as it was written."""
