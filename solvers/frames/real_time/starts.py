"""Each market's last flow limits and basis in an hour, as rows and back. With them no run searches from nothing."""

import base64
import json
import zlib

import numpy as np
import pandas as pd

from solvers.frames.rows import Rows
from solvers.market.basis import Basis, Statuses
from solvers.market.clearing import Start
from solvers.market.solution import FlowLimit
from solvers.network.system import System


def record(system: System, starts: dict[str, Start], out: Rows, **labels: object) -> None:
    outages = [*(contingency.name for contingency in system.contingencies), None]
    for market_run, start in starts.items():
        assert start.basis is not None
        limits = [[x.scenario, system.monitored.names[x.element], outages[x.contingency]] for x in sorted(start.limits)]
        out.add(
            **labels,
            market_run=[market_run],
            flow_limits=json.dumps(limits),
            basis_columns=_packed(start.basis.columns),
            basis_rows=_packed(start.basis.rows),
        )


def restore(system: System, rows: pd.DataFrame) -> dict[str, Start]:
    """The network may have changed since, so a limit that it no longer has is left out."""
    monitored = system.monitored
    elements = {name: number for number, name in enumerate(monitored.names)}
    outages = {None: -1} | {contingency.name: number for number, contingency in enumerate(system.contingencies)}
    starts = {}
    for row in rows.itertuples():
        limits = frozenset(
            FlowLimit(scenario, outages[outage], elements[element])
            for scenario, element, outage in json.loads(row.flow_limits)
            if element in elements and outage in outages
        )
        starts[row.market_run] = Start(limits, basis=Basis(_unpacked(row.basis_columns), _unpacked(row.basis_rows)))
    return starts


def _packed(statuses: Statuses) -> str:
    """Sorted keys mostly rise by one, so their steps compress well."""
    steps = np.diff(statuses.keys, prepend=0)
    return base64.b64encode(zlib.compress(np.r_[steps, statuses.statuses].astype("<i8").tobytes())).decode()


def _unpacked(text: str) -> Statuses:
    steps, statuses = np.frombuffer(zlib.decompress(base64.b64decode(text)), "<i8").reshape(2, -1)
    return Statuses(steps.cumsum(), statuses.astype(np.int8))
