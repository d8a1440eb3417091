"""`flexramp uc`."""

import json
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from flexramp.readers import pglib_uc
from flexramp.vocabulary.errors import FlexrampError, InputError
from solvers.audit.market import audit
from solvers.market import uc
from solvers.market.case import OFF, Case
from solvers.market.solution import Solution

_SCHEDULE = ("generator", "period", "online", "output_mw", "reserve_mw", "start_up_cost", "production_cost")


def print_uc(path: Path, gap: float, time_limit_seconds: float, schedule: bool, output_format: str) -> None:
    if np.isnan([gap, time_limit_seconds]).any():
        raise FlexrampError("--gap and --time-limit must be numbers")
    started = time.perf_counter()
    case = uc.case_of(pglib_uc.read(path), gap, time_limit_seconds)
    try:
        solution = uc.solve(case)
    except FlexrampError as error:
        raise InputError(str(path), str(error)) from error
    if failed := audit(case, solution.dispatch).failed():
        raise InputError(str(path), f"the solution failed its audit of {', '.join(sorted(failed))}")
    if solution.timed_out:
        limit = solution.statistics.stopped_by.replace("_", " ")
        print(f"Warning: the search stopped at its {limit}, with a gap of {solution.gap:.3%}.", file=sys.stderr)

    summary = {
        "objective": round(solution.objective, 6),
        "gap": round(solution.gap, 9),
        "seconds": round(time.perf_counter() - started, 3),
        "timed_out": bool(solution.timed_out),
        "generators": len(case.units),
        "periods": case.intervals,
    }
    if output_format == "json":
        rows = [dict(zip(_SCHEDULE, row, strict=True)) for row in _schedule(case, solution)] if schedule else None
        print(json.dumps(summary | ({"schedule": rows} if schedule else {})))
        return
    from orchestration.cli.output import print_rows  # It loads DuckDB, which JSON can do without.

    if schedule:
        heading = f"Objective: {solution.objective:,.2f}, within {solution.gap:.3%} of the least"
        print(heading, file=sys.stdout if output_format == "table" else sys.stderr)
        print_rows(_SCHEDULE, _schedule(case, solution), output_format)
    else:
        print_rows(list(summary), [list(summary.values())], output_format)


def _schedule(case: Case, solution: Solution) -> Iterator[Sequence[Any]]:
    dispatch, costs = solution.dispatch, solution.costs
    reserve = dispatch.awards.get(uc.RESERVE, np.zeros_like(dispatch.energy_mw))
    parts = dispatch.energy_mw, reserve, costs["start_up"], costs["min_load"] + costs["energy"]
    figures, online = (np.stack(parts, axis=-1).round(6) + 0.0).tolist(), (dispatch.mode != OFF).tolist()
    for row, unit in enumerate(case.units):
        for interval in range(case.intervals):
            yield unit.name, interval + 1, online[row][interval], *figures[row][interval]
