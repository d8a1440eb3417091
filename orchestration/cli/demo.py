"""`flexramp demo`: every stage, on the synthetic system."""

import logging
import shlex
from datetime import timedelta

from flexramp.ingestion.ingest import ingest
from flexramp.sample import DEMO_DATE, HOST_BAA, write_sample
from flexramp.settings import template
from flexramp.stages.plan import JobRun
from flexramp.storage import catalog
from flexramp.storage.files import write_atomically
from flexramp.storage.home import Home
from flexramp.studies.value.question import Question
from flexramp.vocabulary.errors import FlexrampError
from orchestration import valuations
from orchestration.cli import cautions, summaries
from orchestration.cli.studies.value import print_headline
from orchestration.runner import execute, run_job

log = logging.getLogger("flexramp")
_BATTERY = "HILLS_BATTERY"


def run_demo(home: Home) -> None:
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
    battery = valuations.value(home, Question.of(_BATTERY, DEMO_DATE, DEMO_DATE, "ifm", prices="own"))

    print("All figures are for a synthetic system.")
    summaries.requirements(home, DEMO_DATE, DEMO_DATE)
    with catalog.connect(home) as connection:
        summaries.show(
            connection,
            "Demand curves for COAST at 17:00 Pacific: MW up to which each $/MWh holds",
            f"""
            pivot (
                select segment, if(market = 'dam', 'reserve_', 'ramp_') || direction as curve, quantity_mw, price
                from marts.demand_curves
                where trade_date = '{DEMO_DATE}' and baa = 'COAST' and market in ('dam', 'fmm')
                    and strftime(timezone('America/Los_Angeles', interval_start), '%H:%M') = '17:00'
            )
            on curve in ('reserve_up', 'reserve_down', 'ramp_up', 'ramp_down')
            using first(printf('%6.1f MW  $%5.2f', quantity_mw, price)) order by segment
            """,
        )
        [(code, resource, start)] = connection.execute(
            """
            select charge_code, resource, strftime(timezone('America/Los_Angeles', interval_start), '%Y-%m-%d %H:%M')
            from marts.settlement_lines where trade_date = ? and charge = 'ramp_up_uncertainty'
            order by abs(amount_usd) desc, resource, interval_start limit 1
            """,
            [DEMO_DATE],
        ).fetchall()
    summaries.day_ahead(home, DEMO_DATE, DEMO_DATE)
    summaries.OF_STAGE["sufficiency"](home, DEMO_DATE, DEMO_DATE)
    summaries.real_time(home, DEMO_DATE, DEMO_DATE)
    summaries.OF_STAGE["settle"](home, DEMO_DATE, DEMO_DATE)
    summaries.OF_STAGE["publish"](home, DEMO_DATE, DEMO_DATE)
    cautions.show_findings(home, "publish", DEMO_DATE, DEMO_DATE)
    print("The sample has that slip on purpose.\n")
    print_headline(battery)
    where = "" if home.path == Home.locate() else f" --home {shlex.quote(str(home.path))}"
    print("\nNext:")
    print(f'  flexramp query "select * from marts.requirements limit 10"{where}')
    for time in ("21:15", "20:15"):  # DESERT buys its ramp alone at the first, and behind a full line at the second.
        print(f'  flexramp explain price --node BASIN --product fru --interval "{DEMO_DATE} {time}"{where}')
    print(f'  flexramp explain charge --code {code} --resource {resource} --interval "{start}"{where}')
    print(f"  flexramp export statement --date {DEMO_DATE} --format xlsx{where}")
    print(f"  flexramp export report PRC_LMP --date {DEMO_DATE}{where}")
    print(f"  flexramp value {_BATTERY} --date {DEMO_DATE} --strategy bids{where}")
    print(
        f"  flexramp ingest {shlex.quote(str(home.extracts / str(DEMO_DATE) / 'public'))}{where}    # as if from OASIS"
    )
    print(f"  flexramp compare --date {DEMO_DATE}{where}")
    print(f"  flexramp backtest --market fmm --date {DEMO_DATE - timedelta(27)} --to {DEMO_DATE}{where}")
    for study in (
        "p90 --set ramp.high_percentile=0.9 --set ramp.low_percentile=0.1 --job requirements",
        "undeliverable --set real_time.deployment_scenarios=false",
    ):
        print(f"  flexramp what-if {study} --date {DEMO_DATE}{where}")
    print(f"  flexramp report what-if undeliverable{where}    # one page with charts")
    print(f"  flexramp accounts add me --role operator{where}    # asks for a password")
    print(f"  flexramp serve{where}    # the portal, at http://127.0.0.1:8000")
    print(f"  flexramp ui{where}    # lineage, checks and backfills in Dagster")
