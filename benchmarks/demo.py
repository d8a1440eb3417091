"""The demo as a new user meets it, with an empty home and an empty cache folder: `python -m benchmarks.demo`."""

import os
import tempfile
from pathlib import Path

from benchmarks.measure import flexramp


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CACHE_HOME"] = str(Path(folder, "cache"))  # So dbt's first parse is counted.
        print(f"flexramp demo: {flexramp('demo', '--home', Path(folder, 'home'))}")


if __name__ == "__main__":
    main()
