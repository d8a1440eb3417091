"""`flexramp demo`: every stage, on the synthetic system."""

import logging

from flexramp.ingestion.ingest import ingest
from flexramp.sample import DEMO_DATE, HOST_BAA, write_sample
from flexramp.settings import template
from flexramp.stages.plan import JobRun
from flexramp.storage.files import write_atomically
from flexramp.storage.home import Home
from flexramp.studies.value.question import Question
from flexramp.vocabulary.errors import FlexrampError
from orchestration import valuations
from orchestration.cli import demo_summary
from orchestration.runner import execute, run_job

log = logging.getLogger("flexramp")


def run_demo(home: Home, full: bool = False) -> None:
    folder = home.path / "sample"
    if home.originals.exists() and not folder.exists():
        raise FlexrampError(f"{home.path} holds your own data; give the demo another folder with --home")
    log.info("Generating a synthetic system in %s", folder)
    # The sample has no CISO, and some rules need a host. A host that the user has chosen stays.
    chosen = home.settings_file.read_text("utf-8") if home.settings_file.exists() else template()
    chosen = chosen.replace('# host_baa = "CISO"', f'host_baa = "{HOST_BAA}"')
    write_atomically(home.settings_file, chosen.replace("[advisory]\n# days = 0", "[advisory]\ndays = 2"))
    home.settings()  # A bad one must fail before anything is taken.
    ingest(home, write_sample(folder))
    for job in ("all", "backtest"):
        run_job(home, job, DEMO_DATE, DEMO_DATE)
    execute(home, JobRun("sufficiency", DEMO_DATE, DEMO_DATE))  # All that it reads has just been built.
    battery = valuations.value(home, Question.of(demo_summary.BATTERY, DEMO_DATE, DEMO_DATE, "ifm", prices="own"))
    show = demo_summary.print_in_full if full else demo_summary.print_one_screen
    show(home, battery)
