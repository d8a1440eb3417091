"""A home with the bills of two coordinators, small enough to work out by hand. Each award is for 10:00 to 11:00.

    resource  BAA   coordinator             MW   2026-06-17            2026-06-18
    PLANT     EAST  MINE                    100  60 at $30, 10 spin    10 at $18
    SOLD      EAST  MINE, then THEIRS       10   5 at $30              7 at $18
    RIVAL     WEST  THEIRS                  50   77 at $31.50

RIVAL's award and meter are suspect for its size, and so is one reading of SOLD's.
"""

from datetime import date

import pandas as pd

from assets.resource_findings import BILL_CHECKS
from assets.settlement.charges import SETTLEMENT
from assets.settlement.participant import PARTICIPANT
from assets.value.asking import request_for
from assets.value.days import VALUATION
from flexramp.storage.home import Home
from flexramp.studies.value.question import Question
from tests.support import put, run_steps, workspace_of
from tests.support.participant import DAY, awards, idle, meters, prices

NEXT_DAY = "2026-06-18"
VIEWERS = {
    "public": (None, None),
    "mine": ("coordinator", "MINE"),
    "theirs": ("coordinator", "THEIRS"),
    "east": ("baa", "EAST"),
    "regulator": ("regulator", None),
    "operator": ("operator", None),
}
_RESOURCES = f"""resource,resource_type,sc,node,baa,pmax_mw,effective_date
PLANT,thermal,MINE,N,EAST,100,2026-01-01
SOLD,thermal,MINE,N,EAST,10,2026-01-01
SOLD,thermal,THEIRS,N,EAST,10,{NEXT_DAY}
RIVAL,thermal,THEIRS,M,WEST,50,2026-01-01
"""


def rivals_home(path):
    home = Home.open(path, create=True)
    tomorrow = {"interval_start": f"{NEXT_DAY} 10:00", "market_run": "ifm", "product": "energy"}
    held = {"PLANT": 60, "SOLD": 5, "RIVAL": 77}
    metered = held | {"SOLD": [5] * 11 + [17]}
    files = {
        "resources": _RESOURCES,
        "awards": pd.concat(
            [*(awards(name, ifm=mw, fmm=mw, rtd=mw) for name, mw in held.items()), awards("PLANT", "spin", ifm=10)]
        ),
        "merger with RIVAL": pd.concat([*(meters(name, mw) for name, mw in metered.items()), *map(idle, held)]),
        "prices": pd.concat(
            [prices("N", ifm=30, fmm=40, rtd=48), prices("N", "spin", ifm=2), prices("M", ifm=31.5, fmm=1, rtd=1)]
        ),
        "later_awards": pd.DataFrame({"resource": ["PLANT", "SOLD"], "award_mw": [10, 7]}).assign(**tomorrow),
        "later_prices": pd.DataFrame([tomorrow | {"node": "N", "price": 18}]),
    }
    for name, content in files.items():
        put(home, f"{name}.csv", content)
    run_steps(home, (BILL_CHECKS, PARTICIPANT, SETTLEMENT), DAY, NEXT_DAY)
    return home


def store_valuations(home, first, last, *questions):
    """As `flexramp value` does, without Dagster. Each question is a resource and its options."""
    workspace, days = workspace_of(home), (date.fromisoformat(first), date.fromisoformat(last))
    for resource, options in questions:
        question = Question.of(resource, *days, **options)
        request_for(workspace, question).record(workspace.store)
    run_steps(home, [VALUATION], *map(str, question.days))
