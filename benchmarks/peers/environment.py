"""A virtual environment for each peer, so that its dependencies never meet ours."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path


def python_with(name: str, *requirements: str) -> Path:
    """The interpreter of an environment that has `requirements`. It is made once, in the user's cache folder."""
    digest = hashlib.sha256(" ".join((sys.version, *requirements)).encode()).hexdigest()[:12]
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    folder = cache / "flexramp-peers" / f"{name}-{digest}"
    python, complete = folder / "bin" / "python", folder / "complete"
    if not complete.exists():
        subprocess.run([sys.executable, "-m", "venv", "--clear", folder], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *requirements], check=True)
        complete.touch()
    return python
