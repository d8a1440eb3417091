"""The user's cache folder, for what follows from the installed code alone."""

import atexit
import os
import shutil
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path


@cache
def cache_folder() -> Path:
    """Where the user has none that can be written, a folder that lasts as long as the process."""
    with suppress(OSError):
        path = user_cache_path("flexramp", ensure_exists=True)
        if os.access(path, os.W_OK):
            return path
    temporary = tempfile.mkdtemp(prefix="flexramp-")
    atexit.register(shutil.rmtree, temporary, ignore_errors=True)
    return Path(temporary)
