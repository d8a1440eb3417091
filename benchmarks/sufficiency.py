"""Tomorrow's sufficiency tests from the example's four files: `python -m benchmarks.sufficiency`.

The first run has an empty cache folder, as after an install. Each of the others has a new home, and the cache.
"""

import os
import tempfile
from datetime import timedelta
from pathlib import Path

from benchmarks.measure import flexramp
from flexramp.vocabulary import trade_calendar

_EXAMPLE, _ITS_DATE = Path(__file__).parents[1] / "examples" / "sufficiency", "2026-06-18"


def main() -> None:
    tomorrow = trade_calendar.today() + timedelta(1)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CACHE_HOME"] = str(Path(folder, "cache"))
        (files := Path(folder, "files")).mkdir()
        for file in _EXAMPLE.glob("*.csv"):
            (files / file.name).write_text(file.read_text().replace(_ITS_DATE, str(tomorrow)))
        for number, cache in enumerate(("empty", "filled", "filled")):
            home = Path(folder, f"home-{number}")
            print(f"{cache} cache, flexramp ingest: {flexramp('ingest', files, '--home', home)}")
            run = flexramp("run", "sufficiency", "--date", tomorrow, "--home", home)
            print(f"{cache} cache, flexramp run sufficiency: {run}")


if __name__ == "__main__":
    main()
