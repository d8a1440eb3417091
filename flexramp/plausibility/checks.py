"""A check is an upper limit on one measure of a value. A value beyond it is a finding.

The pipeline hands the checks to Great Expectations as a suite. `directly` gives the same verdicts without loading it,
for `ingest` and `flexramp.run`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from flexramp.tables.findings import HISTORY_FINDINGS

if TYPE_CHECKING:
    import pandas as pd

Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
NEAR = 0.75  # A value with no measure above this share of its limit need not be handed to the suite.


@dataclass(frozen=True)
class Check:
    finding: str
    severity: Literal["impossible", "suspect"]
    measure: str  # A column of the measured rows. It is empty where the check does not apply.
    limit: float
    expected: str  # In words, for the suite.
    detail: str  # Of a finding, with the measured row's columns in braces.


# From a suite's name, its checks and the measured rows: which rows are beyond each check's limit.
Judge = Callable[[str, Sequence[Check], "pd.DataFrame"], list[Bools]]


def directly(suite: str, checks: Sequence[Check], measured: pd.DataFrame) -> list[Bools]:
    return [measured[check.measure].to_numpy() > check.limit for check in checks]


def findings_of(
    suite: str, checks: Sequence[Check], measured: pd.DataFrame, judge: Judge, leave_out_suspects: bool
) -> pa.Table:
    """One finding for each measured row that fails a check: that of the first that it fails."""
    found, taken = [], np.zeros(len(measured), bool)
    for check, failed in zip(checks, judge(suite, checks, measured) if len(measured) else [], strict=False):
        action = "left_out" if check.severity == "impossible" or leave_out_suspects else "kept"
        verdict = {"finding": check.finding, "severity": check.severity, "action": action}
        rows = measured[failed & ~taken].to_dict("records") if failed.any() else []
        found += [row | verdict | {"detail": check.detail.format_map(row)} for row in rows]
        taken |= failed
    return pa.Table.from_pylist(found, HISTORY_FINDINGS.arrow).sort_by([(n, "ascending") for n in HISTORY_FINDINGS.key])


def left_out(findings: pa.Table) -> pa.Table:
    return findings.filter(pc.equal(findings["action"], "left_out"))


def impossible(findings: pa.Table) -> pa.Table:
    return findings.filter(pc.equal(findings["severity"], "impossible"))
